# shellcheck shell=bash
# The linters.

tracked() { git ls-files --cached --others --exclude-standard "$@"; }

offer lint '[FILE.cpp]...' 'Every linter; clang-tidy on these files only, if any are named'
dev_lint() {
  # Not clang-tidy 16, whose check of optionals crashes at random.
  need clang-format-16 clang-tidy-19 flake8 git mypy shellcheck
  configure_all build/lint -Dunity=off
  ninja -C build/lint --quiet adaptors
  tracked '*.c' '*.cpp' '*.h' | xargs clang-format-16 --dry-run --Werror
  { tracked | xargs grep -lIE '^#!/bin/(ba)?sh|^#!/bin/busybox' && tracked '*.bash' '*.sh'; } |
    xargs shellcheck
  tracked '*.py' | xargs /usr/bin/flake8 --max-line-length 100
  tracked '*.py' ':!tests' | xargs /usr/bin/mypy --strict --no-error-summary --cache-dir build/mypy
  tracked '*.cpp' '*.h' | xargs /usr/bin/python3 tools/check_includes.py
  tracked "${@:-*.cpp}" | xargs /usr/bin/python3 tools/tidy.py build/lint
  echo "Lint is clean."
}
