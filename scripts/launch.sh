# Sourced by scripts/build.sh and by the archive's launcher, which set $root first.
# shellcheck shell=bash disable=SC2154

# shellcheck source=scripts/find-jdk.sh
source "$root/scripts/find-jdk.sh"
# shellcheck source=scripts/tornado-flags.sh
source "$root/scripts/tornado-flags.sh"

jvm_flags=("@$root/scripts/jvm.options")

# Where no locale is set, or the one that is set is not installed, the JVM cannot spell a path that
# has accents. No flag changes that. macOS always uses UTF-8.
if [[ $OSTYPE == linux* && $(locale charmap 2>/dev/null || echo ASCII) =~ ^(ANSI_X3|ASCII) ]]; then
  export LC_ALL=C.UTF-8
fi

# No flag stops the JVM from printing this, so the scripts filter it out.
incubator_warning="WARNING: Using incubator modules: jdk.incubator.vector"

drop_incubator_warning() {
  trap '' INT TERM QUIT # Outlive the JVM, to pass on its last words.
  local line
  while IFS= read -r line; do
    if [[ $line == "$incubator_warning" ]]; then
      exec cat -u
    fi
    printf '%s\n' "$line"
  done
  printf '%s' "$line"
}

# launch JAR ARGUMENT...: replaces this shell by the JVM.
launch() {
  if may_use_tornado "${@:2}"; then
    add_tornado_flags
  fi

  # The JVM logs to standard output, which is for results; and what it says of archives is harmless.
  jvm_flags+=(-Xlog:disable '-Xlog:all=warning,cds*=off,aot*=off:stderr')

  # The filter hides the terminal from the JVM.
  local terminal=false
  if [[ -t 2 ]]; then
    terminal=true
  fi

  set -f # JAVA_OPTS is split into words, but is not a file pattern.
  # shellcheck disable=SC2086
  exec "$JAVA_HOME/bin/java" "${jvm_flags[@]}" -Dadderc.terminal=$terminal ${JAVA_OPTS:-} \
    -jar "$@" 2> >(drop_incubator_warning >&2)
}
