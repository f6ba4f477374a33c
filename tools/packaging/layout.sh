# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034 # The scripts that read this file use its variables.
# Where install puts things and uninstall finds them.

case ${DESTDIR:=} in
'' | /*) ;;
*) DESTDIR=$PWD/$DESTDIR ;;
esac
: "${PREFIX:=/usr/local}"

SOURCES=$DESTDIR/usr/src
# udev and systemd look below no prefix but these two.
case $PREFIX in
/usr | /usr/local) SYSTEM=$PREFIX/lib ;;
*) SYSTEM=/etc ;;
esac
UDEV_RULE=$DESTDIR$SYSTEM/udev/rules.d/60-ledkey.rules
SYSUSERS=$DESTDIR$SYSTEM/sysusers.d/ledkey.conf
export UNITDIR="${UNITDIR:-$SYSTEM/systemd/system}"
export LIBDIR="${LIBDIR:-$PREFIX/lib}"
export DOCDIR="${DOCDIR:-${DATADIR:-$PREFIX/share}/doc/ledkey}"
LOADER_PATHS=$DESTDIR/etc/ld.so.conf.d
WANTED=$DESTDIR/etc/systemd/system/multi-user.target.wants
WANTED_UNIT=$WANTED/ledkeyd.service
MODULES_UNIT=ledkey-modules.service
WANTED_MODULES_UNIT=$WANTED/$MODULES_UNIT

# Not a link to /usr/lib/modules that leads out of DESTDIR
MODULES=$DESTDIR/lib/modules
[ ! -L "$DESTDIR/lib" ] || MODULES=$DESTDIR/usr/lib/modules

LOG=/var/log/ledkey-install.log

staging() {
	[ -n "$DESTDIR" ]
}

# Usage: logged FAILURE COMMAND...
# Keeps the command's output off the screen, but for the line that explains a failure.
logged() {
	failure=$1
	shift
	status=0
	"$@" >"$WORK/output" 2>&1 || status=$?
	staging || cat "$WORK/output" >>"$LOG"
	[ $status -ne 0 ] || return 0
	say "$failure: $(first_error <"$WORK/output")"
	if staging; then cat "$WORK/output"; else echo "  All the output is in $LOG."; fi >&2
	return 1
}

# A chroot has the programs, but not the daemons.
systemd_runs() {
	! staging && [ -d /run/systemd/system ] && ! systemd-detect-virt --quiet --chroot
}

udev_runs() {
	! staging && [ -S /run/udev/control ] && ! systemd-detect-virt --quiet --chroot 2>/dev/null
}

procd_runs() {
	! staging && [ -e /etc/rc.common ] && [ -x /etc/init.d/ledkeyd ]
}

check_rights() {
	staging || [ "$(id -u)" -eq 0 ] || die "$1 changes the system and needs root" "Run: sudo make $1"
}

check_no_package() {
	for package in ledkey-dkms ledkey-tools; do
		! grep -qs '^/usr/' "$DESTDIR/var/lib/dpkg/info/$package.list" ||
			die "the package $package is installed, and its files are dpkg's" \
				"Remove it first: sudo apt remove ledkey-dkms ledkey-tools"
	done
}

# Usage: make_in FOLDER [ARGUMENT...]
make_in() {
	folder=$1
	shift
	make --silent --no-print-directory -C "$TOP/$folder" O="$WORK/$folder" DESTDIR="$DESTDIR" \
		PREFIX="$PREFIX" "$@"
}

# Usage: ledkeyctl PROGRAM COMMAND [ARGUMENT...]
ledkeyctl() {
	program=$1 command=$2
	shift 2
	"$program" "$command" ${DESTDIR:+--root "$DESTDIR"} "$@"
}

index_modules() {
	if ! staging; then
		depmod "$1"
	elif [ -e "$MODULES/$1/modules.order" ]; then
		depmod --basedir "${MODULES%/lib/modules}" "$1"
	fi
}

# musl has no cache of libraries.
index_libraries() {
	staging || [ ! -e /etc/ld.so.cache ] || ldconfig
}

# Every version's, for every kernel
remove_modules() {
	for source in "$SOURCES"/ledkey-[0-9]*; do
		grep -qs '^PACKAGE_NAME="ledkey"' "$source/dkms.conf" || continue
		module=ledkey/${source##*/ledkey-}
		if [ -d "$DESTDIR/var/lib/dkms/$module" ]; then
			! staging || die "DKMS in $DESTDIR uses $module" "Run there: dkms remove $module --all"
			logged "DKMS did not remove $module" dkms remove "$module" --all
		fi
		rm -r "$source"
	done
	rm -rf "$DESTDIR$BUILD_RECORDS"
	for folder in "$MODULES"/*/"$PLAIN_MODULES"; do
		[ -d "$folder" ] || continue
		rm -r "$folder"
		index_modules "$(basename "${folder%/"$PLAIN_MODULES"}")"
	done
}
