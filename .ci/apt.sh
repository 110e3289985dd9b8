# For `source`. The install scripts may run side by side, but apt may not.
with_apt() { # COMMAND...
  flock /var/lock/eigenword-apt "$@"
}

apt_install() { # PACKAGE...
  [ "$(dpkg-query -Wf '${db:Status-Status}\n' "$@" 2>&1 | sort -u)" != installed ] || return 0
  DEBIAN_FRONTEND=noninteractive with_apt sh -c \
    'apt-get update -qq && apt-get install -qq --no-install-recommends "$@"' - "$@"
}
