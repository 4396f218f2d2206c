# Makes fish report its commands; reports.ts reads the reports. The argument is the key.

set -l key $argv[1]

function __termpipe_report --inherit-variable key
    builtin printf '\036%s%s\037' $key (string escape --style=url -- "$argv") >/dev/tty
end

function __termpipe_run --on-event fish_preexec
    if string match -qr '\S' -- $argv[1]
        __termpipe_report run $argv[1]
    end
end

function __termpipe_done --on-event fish_postexec
    __termpipe_report done $status
end

function __termpipe_prompt --on-event fish_prompt
    __termpipe_report prompt $PWD
end

# After Ctrl-C, fish 3 draws a new prompt with no event for it.
if string match -q '3.*' $version
    function __termpipe_cancel --on-event fish_cancel
        __termpipe_prompt
    end
end
