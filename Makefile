PREFIX ?= /usr/local

# The option is not in .SHELLFLAGS, which the make of macOS does not know.
SHELL := bash -o pipefail
.DELETE_ON_ERROR:
TOOLS := node_modules/.bin
SOURCES := $(shell find cmds lib -type f) $(wildcard man/*.md) package.json
INSTALLED := node_modules/.installed
BUILT := dist/THIRD-PARTY-LICENSES
VITEST := $(TOOLS)/vitest run --config .config/vitest.js
WITH_COMMANDS := export PATH="$$PWD/dist/bin:$$PATH";

.PHONY: all demo test lint lint-code lint-types lint-format format manual bench install uninstall clean

all: $(BUILT)

# Scripts are off so that `prepare` does not build twice. No dependency needs its own.
$(INSTALLED): package-lock.json
	npm ci --include=dev --ignore-scripts
	touch $@

$(BUILT): $(INSTALLED) $(SOURCES)
	npm run --silent build

# The manual's examples and the README's demo are kept in git. Name one to make it again.
man/examples/%.cast: man/examples/%.yaml | all
	$(WITH_COMMANDS) tscript --fast $< -o $@

DEMO_CAST := node_modules/.cache/demo.cast
CLEAN_TAKE := termpipe tidy --failed man/examples/sloppy.cast then redact then maximum 1

man/sloppy.svg: man/examples/sloppy.cast | all
	$(WITH_COMMANDS) trender-svg --window --title 'The take' --hold 3 $< -o $@

man/demo.svg: man/examples/sloppy.cast | all
	$(WITH_COMMANDS) $(CLEAN_TAKE) then render-svg --window --title 'The demo' --hold 4 -o $@

demo: all
	@echo '== A sloppy take, at three times its speed'
	$(WITH_COMMANDS) tplay --speed 3 man/examples/sloppy.cast
	@echo '== The same, tidied and redacted'
	$(WITH_COMMANDS) $(CLEAN_TAKE) -o $(DEMO_CAST) && tplay $(DEMO_CAST)

test: all
	$(VITEST) $(ONLY)

lint: lint-code lint-types lint-format

# A larger young generation spares the garbage collector much copying.
lint-code: $(INSTALLED)
	NODE_OPTIONS="$$NODE_OPTIONS --max-semi-space-size=128" $(TOOLS)/eslint --config .config/eslint.js --max-warnings 0 .

lint-types: $(INSTALLED)
	$(TOOLS)/tsc
	$(TOOLS)/tsc -p lib/web

lint-format: $(INSTALLED)
	$(TOOLS)/prettier --check --log-level warn .

format: $(INSTALLED)
	$(TOOLS)/prettier --write --log-level warn .

# Rewrites each page's NAME, SYNOPSIS and OPTIONS from its command.
manual: all
	$(VITEST) test/project/manual.test.ts --testNamePattern agrees --update

bench: all
	$(TOOLS)/esbuild test/bench/run.ts --bundle --platform=node --format=esm --packages=external --log-level=warning \
		--outfile=node_modules/.cache/bench.mjs
	$(WITH_COMMANDS) unset NODE_EXTRA_CA_CERTS; node node_modules/.cache/bench.mjs $(ONLY)

install: all
	sh lib/build/install.sh install "$(DESTDIR)" "$(PREFIX)"

uninstall:
	sh lib/build/install.sh uninstall "$(DESTDIR)" "$(PREFIX)"

clean:
	rm -rf dist
