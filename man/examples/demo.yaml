# What most examples read: make man/examples/demo.cast
title: termpipe
cols: 76
rows: 17
cwd: man/examples
prompt: '\[\e[1;32m\]$\[\e[m\] '
typing_delay: [0.03, 0.07]
post_nl_delay: 2
actions:
  - { action_id: Comment, comment: A recording is a stream of timed events }
  - tshow steps.cast
  - { action_id: Marker, label: edit }
  - { action_id: Comment, comment: Small filters edit it in a pipe }
  - ttext-delete working steps.cast | tspeed 2 | tshow
  - { action_id: Marker, label: search }
  - { action_id: Comment, comment: An emulator knows what was on the screen }
  - tgrep done steps.cast | grep --color done
  - { action_id: Comment, comment: This recording was made by tscript }
filters:
  # Keeps the directory out of the recording.
  - { filter_id: RegexReplacementFilter, regex: ^/, replacement: '' }
