"""Neutron's side of the network: bind every port, and tell the agent of every change."""

import webob.dec
from neutron.services.qos.drivers.openvswitch.driver import SUPPORTED_RULES
from neutron_lib.plugins.ml2 import api
from neutron_lib.services.qos.base import DriverBase

from . import wiring


class Mechanism(api.MechanismDriver):
    connectivity = "l2"

    def initialize(self):
        # Neutron accepts only the QoS rules that some driver claims.
        self._qos = DriverBase("namespaces", ["ovs"], ["normal"], SUPPORTED_RULES)

    def bind_port(self, context):
        context.set_binding(context.segments_to_bind[0][api.ID], "ovs", {"port_filter": True})


def tell_agent(_settings):
    """A Paste filter that holds back the answer to a change until the switch follows it."""

    @webob.dec.wsgify.middleware
    def after_change(request, application):
        response = request.get_response(application)
        if request.method != "GET":
            wiring.await_agent()
        return response

    return after_change
