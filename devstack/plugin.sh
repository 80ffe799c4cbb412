# shellcheck shell=bash
# DevStack sources this once for each phase, with the mode in $1 and the phase in $2.

if is_service_enabled slicewright; then
    # shellcheck source=devstack/lib/slicewright
    source "$SLICEWRIGHT_DIR/devstack/lib/slicewright"

    case "$1 ${2:-}" in
        "stack pre-install")
            check_slicewright
            ;;
        "stack install")
            echo_summary "Installing Slicewright"
            install_slicewright
            ;;
        "stack post-config")
            echo_summary "Configuring Slicewright"
            configure_slicewright
            ;;
        "stack extra")
            echo_summary "Starting Slicewright"
            init_slicewright
            start_slicewright
            ;;
        "unstack "*)
            stop_slicewright
            ;;
        "clean "*)
            cleanup_slicewright
            ;;
    esac
fi
