#!/usr/bin/env bash
# Builds build/polyharm_VERSION_ARCH.deb with debhelper, which derives the
# dependencies from the binaries. DEBFULLNAME and DEBEMAIL name the maintainer.
set -euo pipefail
cd "$(dirname "$0")/../.."

version=$(sed -n "s/^  version: '\(.*\)',$/\1/p" meson.build)
maintainer="${DEBFULLNAME:-Polyharm} <${DEBEMAIL:-nobody@polyharm.invalid}>"

# Debian's tools want debian/ at the top of the source, and write above it.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
source=$work/polyharm
mkdir -p "$source" build
cp -r meson.build meson_options.txt README.md cli core docs plugin presets tests ttl \
  plugin/package/debian "$source"
cp LICENSE "$source/debian/copyright"
control=$(<plugin/package/debian/control)
echo "${control/@MAINTAINER@/"$maintainer"}" >"$source/debian/control"
cat >"$source/debian/changelog" <<END
polyharm ($version) unstable; urgency=medium

  * Version $version.

 -- $maintainer  $(date -R -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}")
END

echo "Building the package"
if ! (cd "$source" && DEB_BUILD_OPTIONS="noautodbgsym ${DEB_BUILD_OPTIONS:-}" \
  dpkg-buildpackage --build=binary --no-sign) >"$work/log" 2>&1; then
  cat "$work/log" >&2
  exit 1
fi

package=$(basename "$work"/*.deb)
mv "$work/$package" build
echo "Wrote build/$package. To install it: sudo apt install ./build/$package"
