# Sourced by scripts/launch.sh, which has an array jvm_flags.
# shellcheck shell=bash

# may_use_tornado ARGUMENT...: whether a command line can reach TornadoVM. Its flags slow the JVM's
# start, so other commands go without them.
may_use_tornado() {
  local devices='(^|,)(tornado(:[0-9]+)?|all)(,|$)' previous='' argument
  [[ ${1:-} == devices ]] && return
  for argument in "$@"; do
    if [[ $previous == --device || $argument == --device=* ]] &&
      [[ $(tr '[:upper:]' '[:lower:]' <<<"${argument#--device=}") =~ $devices ]]; then
      return
    fi
    previous=$argument
  done
  return 1
}

# Whether the SDK and the JDK go together. If not, the SDK's flags may stop the JVM from starting.
is_supported_tornado() {
  local release=$TORNADOVM_HOME/etc/tornado.release
  grep -q '^JAVA_VERSION="25[^0-9]' "$JAVA_HOME/release" || return 1
  [[ ! -f $release ]] || grep -q '^version=5\..*-jdk25' "$release"
}

# Adds a flag with the SDK's folder filled in. ${flag//x/"y"} would keep the quotes in bash 3.2,
# and without them a later bash takes an ampersand in y for the match.
add_tornado_flag() {
  # shellcheck disable=SC2016
  local filled='' rest=$1 placeholder='${TORNADOVM_HOME}'
  while [[ $rest == *"$placeholder"* ]]; do
    filled+=${rest%%"$placeholder"*}$TORNADOVM_HOME
    rest=${rest#*"$placeholder"}
  done
  jvm_flags+=("$filled$rest")
}

# Adds the flags of the SDK at TORNADOVM_HOME. If there is none that can run, adderc says so.
add_tornado_flags() {
  local file=${TORNADOVM_HOME:-}/tornado-argfile.template flag value
  [[ -f $file ]] || file=${file%.template}
  [[ -n ${TORNADOVM_HOME:-} && -f $file ]] || return 0
  is_supported_tornado || return 0
  while read -r flag value || [[ -n $flag ]]; do
    case $flag in
      # The CPU's kernels are tuned for the default collector, and a benchmark runs them too.
      -XX:+UseParallelGC) continue ;;
      # Any jar in the current folder would be loaded as a module.
      --module-path) flag=$flag=${value#.:} ;;
      -*) flag=$flag${value:+=$value} ;;
      *) continue ;;
    esac
    add_tornado_flag "$flag"
  done <"$file"
}
