"""Where a UE's packets may go, on any cloud."""

from tests.support.system import eventually

PING_ALL = """
patience=$1; shift
for each; do ping -c2 -i0.3 -W"$patience" "$each" >/dev/null && echo "$each" & done
wait
"""


def assert_ue_is_confined(slicewright, imsi, also=()):
    """Of all the core's addresses, and those in `also`, the attached UE reaches the data network's alone."""
    status = slicewright.api.get("status")
    addresses = {each["kind"]: each["address"] for each in status["functions"]}
    data_network = addresses.pop("DataNetworkTenant")
    assert "VHSSTenant" in addresses
    forbidden = {*addresses.values(), *also}
    for service in status["services"]:
        forbidden |= {service["spgwc"], *(replica["address"] for replica in service["replicas"])}

    def answering(targets, patience):
        return slicewright.run(
            "ue", "exec", imsi, "--", "sh", "-c", PING_ALL, "sh", patience, *targets
        ).stdout.split()

    eventually(lambda: answering([data_network], 5), 90, "the UE reaches the data network")
    assert answering([data_network, *forbidden], 3) == [data_network]
