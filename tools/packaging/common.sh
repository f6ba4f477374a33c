# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034 # The scripts that read this file use its variables.
# What needs no checkout: this file is installed with the driver's source.

PATH=$PATH:/usr/sbin:/sbin
umask 022

# Where modules go without DKMS, below /lib/modules/RELEASE
PLAIN_MODULES=updates/ledkey
BUILD_RECORDS=/var/lib/ledkey-modules

# Installed, and left for the user to enable
OPTIONAL_UNITS='ledkey-player.service ledkey-mqtt.service'

say() {
	printf 'ledkey: %s\n' "$*" >&2
}

# The cause, then a line for each remedy
die() {
	say "$1"
	shift
	[ $# -eq 0 ] || printf '  %s\n' "$@" >&2
	exit 1
}

have() {
	command -v "$1" >/dev/null
}

# The line of a build's output that says most about its failure. make's own lines say least.
first_error() {
	awk '/[Ee]rror:|ERROR:/ { error = $0; exit }
		/^make(\[[0-9]+\])?: \*\*\*.* Error [0-9]/ && last != "" { exit }
		{ last = $0 } END { print error != "" ? error : last }'
}

# Has udev load the drivers of the panels that the device tree describes.
announce_devices() {
	! have udevadm || udevadm trigger --action=add --property-match='OF_COMPATIBLE_N=*'
}

# Usage: dkms_install MODULE/VERSION ARGUMENT...
# After a failure it also prints the build's own output, which DKMS only points to.
dkms_install() {
	told=$(dkms install "$@" 2>&1) && echo "$told" && return
	cat "/var/lib/dkms/$1/build/make.log" 2>/dev/null || true
	echo "$told"
	return 1
}

# Usage: install_plain_modules BUILD-FOLDER /lib/modules/RELEASE
install_plain_modules() {
	mkdir -p "$2/$PLAIN_MODULES" && install -m 644 "$1"/*.ko "$2/$PLAIN_MODULES"
}

# Debian's kernel.release is not what uname prints; this is.
release_of_headers() {
	sed -n 's/^#define UTS_RELEASE "\(.*\)"$/\1/p' "$1/include/generated/utsrelease.h" 2>/dev/null
}
