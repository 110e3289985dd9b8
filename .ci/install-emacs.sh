#!/usr/bin/env bash
# Install what tests/emacs needs: Emacs 28 with Eglot, Flycheck 32 and package-lint, system-wide, and in DIR
# Emacs 30 from backports as bin/emacs30, with trixie's Flycheck. Needs Debian bookworm and root. Safe to run again.
#   usage: install-emacs.sh [DIR]
# DIR defaults to $EIGENWORD_EMACS_DIR, or else ~/.cache/eigenword-emacs, which is where the tests look.
set -euo pipefail
source "$(dirname "$0")/apt.sh"
dir=${1:-${EIGENWORD_EMACS_DIR:-$HOME/.cache/eigenword-emacs}}
mkdir -p "$dir"
cd "$dir"

# The two libraries are Emacs 30's, which is unpacked without its dependencies.
apt_install emacs-lucid emacs-el elpa-eglot elpa-flycheck elpa-package-lint git libtree-sitter0 libwebpdemux2

# Other suites get an apt state of their own, so that the system's sources stay as they are.
unpack() { # FOLDER SUITE PACKAGE...
  local folder=$1 suite=$2 uri keyring private
  shift 2
  rm -rf apt "$folder"
  mkdir -p apt/lists/partial apt/none
  uri=$(with_apt apt-get indextargets --no-release-info --format '$(REPO_URI)' 'Release: bookworm' | sed -n 1p)
  keyring=/usr/share/keyrings/debian-archive-keyring.gpg
  echo "deb [signed-by=$keyring] ${uri:?apt has no bookworm source} $suite main" > apt/sources.list
  private=(-qq -o Dir::Etc::SourceList="$PWD/apt/sources.list" -o Dir::Etc::SourceParts="$PWD/apt/none"
           -o Dir::State::Lists="$PWD/apt/lists" -o Dir::Cache="$PWD/apt")
  # Its hooks may empty the system's cache of packages.
  with_apt apt-get "${private[@]}" update
  (cd apt && apt-get "${private[@]}" download "${@/%//$suite}")
  for deb in apt/*.deb; do dpkg-deb -x "$deb" apt/unpacked; done
  mv apt/unpacked "$folder"
  rm -rf apt
}

[ -d flycheck ] || unpack flycheck trixie elpa-flycheck

if [ ! -x bin/emacs30 ]; then
  unpack emacs30 bookworm-backports emacs-{lucid,common,bin-common,el}
  mkdir -p bin
  cat > bin/emacs30 <<'WRAPPER'
#!/usr/bin/env bash
usr=$(dirname "$(readlink -f "$0")")/../emacs30/usr
share=$(echo "$usr"/share/emacs/30.*)
export EMACSLOADPATH=$share/lisp EMACSDATA=$share/etc EMACSDOC=$share/etc
export EMACSPATH=$(echo "$usr"/libexec/emacs/30.*/*)
export EMACSNATIVELOADPATH=$(echo "$usr"/lib/emacs/30.*/native-lisp)
exec "$usr/bin/emacs-lucid" --dump-file "$EMACSPATH"/*.pdmp "$@"
WRAPPER
  chmod +x bin/emacs30
fi
for emacs in emacs bin/emacs30; do "$emacs" -Q --batch --eval '(message "Emacs %s" emacs-version)'; done
