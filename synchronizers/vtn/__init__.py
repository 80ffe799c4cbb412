"""The service graph, enforced by ONOS's CORD VTN application."""

from synchronizers.vtn.fabric import VtnFabric
from synchronizers.vtn.inventory import Inventory, NeutronNetwork, NeutronPort

__all__ = ["Inventory", "NeutronNetwork", "NeutronPort", "VtnFabric"]
