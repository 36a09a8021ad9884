# shellcheck shell=bash
# Sourced by the scripts that need packages of another Debian release.

debian_mirror() {
    local mirror
    # shellcheck disable=SC2016
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sed -n 1p)
    if [ -z "$mirror" ]; then
        echo "apt knows no mirror of Debian; add one to its sources, and run apt-get update" >&2
        return 1
    fi
    echo "$mirror"
}

# How this machine's apt gets there: its proxy and the like.
apt_access() {
    apt-config dump | grep -E '^Acquire::(https?::|Check-|Retries)' || true
}
