#!/bin/bash
# Plays DevStack for the plugin: devstack.sh LOCAL_CONF "MODE PHASE"...
# It traces and ends on an error as stack.sh does. What would change the host is only noted, in $DEST/calls.
set -o errexit -o xtrace

function note { printf '%s\n' "$*" >>"$DEST/calls"; }
function echo_summary { echo "$@"; }
function warn { echo "[WARNING] ${*:2}" >&2; }
function die { echo "[ERROR] ${*:2}" >&2; exit 1; }
function define_plugin { :; }
function enable_plugin { PLUGINS+=" $1"; }
function enable_service { ENABLED_SERVICES+=" $* "; }
function disable_service { DISABLED_SERVICES+=" $* "; }
function is_service_enabled { [[ $ENABLED_SERVICES == *" $1 "* && $DISABLED_SERVICES != *" $1 "* ]]; }
function openstack { note openstack "$@"; }

function sudo {
    if [[ $1 == ovs-vsctl ]]; then
        note "$@"
    else
        "$@"
    fi
}

function run_process {
    [[ $2 == /* && $2 != *sudo* ]] || die $LINENO "systemd cannot run $2"
    # shellcheck disable=SC2086,SC2016 # systemd splits the command into words too.
    flock "$DEST/$1.lock" bash -c 'echo $$ >"$0"; exec "$@"' "$DEST/$1.pid" $2 </dev/null >"$DEST/$1.log" 2>&1 &
}

function stop_process {
    if [[ -f $DEST/$1.pid ]]; then
        kill "$(cat "$DEST/$1.pid")" || true
        flock "$DEST/$1.lock" rm "$DEST/$1.pid"
    fi
}

# What the trace shows of local.conf itself is not the plugin's doing.
set +o xtrace
# shellcheck source=/dev/null
source <(sed '/^\[\[local|localrc]]$/d' "$1")
set -o xtrace
[[ $PLUGINS == *slicewright* ]]
source "$DEST/slicewright/devstack/settings"
for phase in "${@:2}"; do
    # shellcheck disable=SC2086 # The mode and the phase are two arguments.
    source "$DEST/slicewright/devstack/plugin.sh" $phase
done
