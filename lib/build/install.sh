#!/bin/sh
# `make install` and `make uninstall`. Usage: install.sh install|uninstall DESTDIR PREFIX
# It keeps to what the GNU, BSD and BusyBox tools share, and has no pipe that could hide a failure.
set -eu
umask 022

# zsh and sh leave the tilde in `make PREFIX=~/.local` as it is.
expand_home() {
  case $1 in
    '~' | '~/'*) printf %s "$HOME${1#?}" ;;
    *) printf %s "$1" ;;
  esac
}

root=$(expand_home "$2")$(expand_home "$3")
package=$root/lib/termpipe
bash_completions=$root/share/bash-completion/completions
zsh_completions=$root/share/zsh/site-functions

uninstall() {
  for link in "$root"/bin/* "$root"/share/man/man?/* "$bash_completions"/* "$zsh_completions"/*; do
    [ -L "$link" ] || continue
    case $(readlink "$link") in
      ../*lib/termpipe/dist/*) rm -f "$link" ;;
    esac
  done
  rm -rf "$package"
}

# Optional packages, and those for other systems, may be absent. A nested package is copied with its parent.
list_dependencies() {
  node -e "
    for (const [path, { dev, optional, devOptional }] of Object.entries(require('./package-lock.json').packages)) {
      const absent = (optional || devOptional) && !fs.existsSync(path);
      if (path && !dev && !absent && !path.includes('/node_modules/')) console.log(path);
    }"
}

copy_package() {
  dependencies=$(list_dependencies)
  for path in dist package.json LICENSE $dependencies; do
    folder=$package/$(dirname "$path")
    mkdir -p "$folder"
    cp -RL "$path" "$folder"
  done
  # The checkout may have been made under a stricter umask.
  chmod -R a+rX "$package"
}

# The links are relative, so that they hold both inside DESTDIR and out of it.
make_links() {
  mkdir -p "$root/bin" "$bash_completions" "$zsh_completions"
  for program in dist/bin/t*; do
    ln -sf "../lib/termpipe/$program" "$root/bin/${program##*/}"
    ln -sf ../../../lib/termpipe/dist/completions/termpipe.bash "$bash_completions/${program##*/}"
  done
  for page in dist/man/*/*; do
    link=$root/share/${page#dist/}
    mkdir -p "${link%/*}"
    ln -sf "../../../lib/termpipe/$page" "$link"
  done
  ln -sf ../../../lib/termpipe/dist/completions/_termpipe "$zsh_completions/_termpipe"
}

uninstall
if [ "$1" = install ]; then
  copy_package
  make_links
fi
