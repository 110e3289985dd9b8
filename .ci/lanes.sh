# Runs commands side by side, for `source`. Each one's output is shown whole, once it has ended.
lane_logs=$(mktemp -d)
lane_names=()
lane_jobs=()
trap 'for job in "${lane_jobs[@]}"; do kill -- "-$job" 2> /dev/null || true; done; rm -rf "$lane_logs"' EXIT

lane() { # NAME COMMAND...
  local name=$1
  shift
  set -m  # so that a lane is a process group, which the trap can end
  (
    start=$SECONDS status=0
    "$@" > "$lane_logs/$name" 2>&1 || status=$?
    {
      flock 9
      echo "=== $name: $*"
      cat "$lane_logs/$name"
      echo "=== $name ended with status $status after $((SECONDS - start)) s"
    } 9> "$lane_logs/.lock"
    exit $status
  ) < /dev/null &
  set +m
  lane_names+=("$name")
  lane_jobs+=($!)
}

finish_lanes() { # Waits for all of them, and ends the script if any failed.
  local number failed=()
  for number in "${!lane_jobs[@]}"; do
    wait "${lane_jobs[number]}" || failed+=("${lane_names[number]}")
  done
  lane_names=() lane_jobs=()
  if [ ${#failed[@]} != 0 ]; then
    echo "=== failed: ${failed[*]}" >&2
    exit 1
  fi
}
