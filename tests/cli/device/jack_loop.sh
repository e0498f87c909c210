# shellcheck shell=bash
# Source this, with jalv's options as arguments, to start a private JACK server
# with no sound card, and the fixture plugin in jalv as the client "amp". Their
# process ids are $server and $host, and both end with the shell.

export JACK_DEFAULT_SERVER=polyharm-test-$$ JACK_NO_START_SERVER=1

# Repeats a command until it succeeds.
await() {
  local deadline=$((SECONDS + 30))
  until eval "$1" &>/dev/null; do
    ((SECONDS < deadline)) || exit 9
    sleep 0.1
  done
}

# The client leaves first. If it were killed, the server would wait for it, and
# a server that is killed keeps one of the machine's eight places for servers.
stop_loop() {
  kill "$host" && wait "$host"
  kill "$server" && wait "$server"
}

# With -S the server waits for its clients, so a loaded machine loses no samples.
jackd -n "$JACK_DEFAULT_SERVER" -r -S -t 500 -d dummy -r 48000 -p 2048 &>jackd.log &
server=$!
trap 'stop_loop &>/dev/null' EXIT
await jack_lsp
jalv -i -n amp "$@" urn:fixture#amp &>jalv.log &
host=$!
await 'jack_connect system:capture_2 amp:in_r'
