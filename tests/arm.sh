#!/usr/bin/env bash
# Builds the core for aarch64 and runs its tests under qemu-user. The arm64
# libraries are unpacked into build-arm/, so the system's packages do not change.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$PWD/build-arm
root=$work/root
libraries=$root/usr/lib/aarch64-linux-gnu

if [[ ! -d $root ]]; then
  mkdir -p "$work"/{lists/partial,cache,debs}
  : >"$work/status"
  apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64
    -o "Dir::State::Lists=$work/lists" -o "Dir::State::status=$work/status"
    -o "Dir::Cache=$work/cache" -o "APT::Sandbox::User=$(id -un)")
  "${apt[@]}" update
  (cd "$work/debs" && "${apt[@]}" download check libsubunit0 libsubunit-dev \
    libkissfft-dev libkissfft-float131 libcminpack-dev libcminpack1)
  for deb in "$work"/debs/*.deb; do
    dpkg-deb -x "$deb" "$root"
  done
fi

cat >"$work/cross.ini" <<END
[binaries]
c = 'aarch64-linux-gnu-gcc'
ar = 'aarch64-linux-gnu-ar'
strip = 'aarch64-linux-gnu-strip'
pkgconfig = 'pkg-config'
exe_wrapper = ['qemu-aarch64', '-L', '/usr/aarch64-linux-gnu', '-E', 'LD_LIBRARY_PATH=$libraries']

[properties]
sys_root = '$root'
pkg_config_libdir = '$libraries/pkgconfig'

[built-in options]
c_link_args = ['-L$libraries']

[host_machine]
system = 'linux'
cpu_family = 'aarch64'
cpu = 'aarch64'
endian = 'little'
END

if [[ ! -f $work/build/build.ninja ]]; then
  meson setup "$work/build" --cross-file "$work/cross.ini" -Dwerror=true \
    -Dtests=enabled -Dcli=disabled -Dplugin=disabled -Dui=disabled \
    -Dinline_display=disabled
fi
meson test -C "$work/build" --suite core --print-errorlogs --timeout-multiplier 10
