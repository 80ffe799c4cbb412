# Usage: sh ansible.sh TROUBLE_FOLDER COMMAND...
# What trouble.py does around a call, around Ansible's process.
folder=$1
shift
mode=$(cat "$folder/ansible" 2>/dev/null) || exec "$@"
echo "$mode ansible" >>"$folder/hits"

await_end() {
    while [ -e "$folder/ansible" ]; do sleep 0.05; done
}

case $mode in
fail) exit 1 ;;
hang) await_end && exec "$@" ;;
delay) "$@" | { await_end && cat; } ;;
mute) "$@" >/dev/null; exit 1 ;;
esac
