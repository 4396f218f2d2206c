Output hello.gif
Set Columns 40
Set Rows 5
Set Theme "Catppuccin Mocha"

Type "echo hello"
Enter
Sleep 2s
