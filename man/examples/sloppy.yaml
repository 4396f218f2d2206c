# The take of the README and the tutorial: make man/examples/sloppy.cast
cols: 48
rows: 13
prompt: '\[\e[1;32m\]$\[\e[m\] '
typing_delay: [0.05, 0.22]
post_nl_delay: [0.8, 2]
env:
  # bash imports this as the function `deploy`.
  BASH_FUNC_deploy%%: "() { sleep 1; printf 'logged in with %s\\n\\e[32m✔ version 1.4 is live\\e[m\\n' $API_TOKEN; }"
actions:
  - { action_id: Type, text: exprot }
  - { action_id: Key, key: Backspace, count: 3 }
  - ort API_TOKEN=k7Qx92mVb4Tz81Lp
  - delpoy
  - ''
  - { action_id: Type, text: git sta }
  - { action_id: Key, key: Ctrl-c }
  - { action_id: Input, text: deploy, post_nl_delay: 3 }
  - exit
filters:
  # Keeps the directory out of the recording.
  - { filter_id: RegexReplacementFilter, regex: ^/, replacement: '' }
