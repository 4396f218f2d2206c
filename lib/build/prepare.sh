#!/bin/sh
# npm's `prepare`: builds a checkout or a clone. It is shell because it may run before any package is installed.
set -eu

# To prepare a git URL, npm runs a second `npm install` in a temporary clone, with _PACOTE_NO_PREPARE_ set. Before
# npm 12 that one inherits --global, so it installs no tools, and replaces the package's folder with a link to the clone.
# The first npm then runs this script again, unpacks the result into that folder, and deletes the clone.
#
# Whatever was being unpacked into the folder when it was replaced would be damaged. npm unpacks a package that has
# `bundleDependencies` before any of its dependencies, which is why package.json lists one.
folder="${npm_config_global_prefix-}/lib/node_modules/termpipe"
if [ -n "${_PACOTE_NO_PREPARE_-}" ] && [ -L "$folder" ] && [ "$folder" -ef . ]; then
  rm "$folder"
  mkdir "$folder"
  exit
fi

# The flags undo settings that the calling npm hands down.
if [ ! -x node_modules/.bin/esbuild ]; then
  npm ci --global=false --location=project --dry-run=false --include=dev --include=optional --ignore-scripts >&2
fi
npm run --silent build
