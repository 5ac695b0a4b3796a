#!/usr/bin/env bash
# Shows that isotov reaches WebGPU on a system too old for Dawn: Debian 11, with glibc 2.31, in a chroot.
#
#   sudo scripts/debian-11.sh FOLDER     # FOLDER is made with debootstrap, or used again
#
# It installs the packed library and Deno there as a user would, with no install scripts, beside this machine's Node.
set -euo pipefail
root=$(realpath "${1:?name a folder for the root}")
cd "$(dirname "$0")/.."

if [ ! -x "$root/usr/bin/env" ]; then
  debootstrap --variant=minbase --include=libegl1,libegl-mesa0,libgles2,libgl1-mesa-dri,mesa-vulkan-drivers bullseye "$root" >&2
fi
mkdir -p "$root/opt/bin" "$root/work"
cp "$(readlink -f "$(command -v node)")" "$root/opt/bin/node"
archive=$(npm pack --silent --pack-destination "$root/work" | tail -n 1)
npm install --global --prefix "$root/opt" --ignore-scripts --silent "$root/work/$archive" deno

# The mounts belong to a namespace of their own, and end with it.
unshare --mount --pid --fork --mount-proc="$root/proc" chroot "$root" /usr/bin/env -i PATH=/opt/bin:/usr/bin:/bin HOME=/work sh -ec '
  cd /work
  ldd --version | head -n 1
  isotov grid h4 --backend gpu --runtime node 2>&1 | grep GLIBC
  isotov grid h4 --backend gpu | wc -l
  isotov grid h4 --backend gpu --stars 200000 --out grid.h5 --plot mr.png
  isotov ensemble css --backend gpu --sample 2000 --out draws.npz --plot bands.svg
  isotov validate sly --accuracy high >/dev/null
  test -s grid.h5 -a -s mr.png -a -s bands.svg
  echo "Debian 11: passed"'
