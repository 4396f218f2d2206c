# A sloppy take: make man/examples/take.cast
cols: 60
rows: 12
typing_delay: [0.06, 0.2]
post_nl_delay: [1, 2.5]
actions:
  - gti status
  - ''
  - { action_id: Type, text: ehco }
  - { action_id: Key, key: Backspace, count: 3 }
  - cho hello
  - { action_id: Type, text: rm -r }
  - { action_id: Key, key: Ctrl-c }
  - sleep 1; seq 3
  - exit
filters:
  # Keeps the directory out of the recording.
  - { filter_id: RegexReplacementFilter, regex: ^/, replacement: '' }
