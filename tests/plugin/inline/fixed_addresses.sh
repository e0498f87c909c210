#!/usr/bin/env bash
# Runs a command without address randomisation, where the system allows that.
# Older ThreadSanitizers cannot start under the wide randomisation of new kernels.
if setarch -R true 2>/dev/null; then
  exec setarch -R "$@"
fi
exec "$@"
