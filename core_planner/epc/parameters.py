"""What a plan assumes. Times are in seconds, and rates are per core and second."""

from typing import Annotated

from pydantic import Field

from core_planner.chain import Count
from core_planner.values import Amount, Positive, Seconds, Strict, Variability
from user_files.documents import load_document

FIBRE_KM_PER_S = 200_000


class Parameters(Strict):
    control_budget: Seconds = 25e-3
    data_budget: Seconds = 1e-3
    loss: Annotated[Positive, Field(lt=1)] = 1e-6
    reach_km: Amount = 60
    max_cores: Count = 10
    mme_rate: Positive = 6700
    sgw_rate: Positive = 6700
    pgw_rate: Positive = 6700
    scv: Variability = 0.65
    gateway_rate: Positive = 1_813_236
    packet_bytes: Annotated[Positive, Field(ge=1, le=65_535)] = 1000
    ue_time: Seconds = 1e-3
    enb_time: Seconds = 1e-3
    hss_time: Seconds = 1e-3
    pcrf_time: Seconds = 1e-3
    radio_delay: Seconds = 3.3e-6
    s6a_delay: Seconds = 1.5e-3
    gx_delay: Seconds = 1.5e-3
    s11_delay: Seconds = 30e-6
    s5_delay: Seconds = 30e-6
    ue_packet_time: Seconds = 100e-6
    enb_packet_time: Seconds = 200e-6

    def fixed_control_time(self, backhaul_km: float) -> float:
        """What a service request with authentication spends outside the MME and the gateways."""
        entities = 5 * self.ue_time + 8 * self.enb_time + self.hss_time + self.pcrf_time
        core_links = 2 * (self.s11_delay + self.s6a_delay + self.s5_delay + self.gx_delay)
        return entities + core_links + 8 * self.radio_delay + 7 * backhaul_km / FIBRE_KM_PER_S

    def fixed_data_time(self, backhaul_km: float) -> float:
        return self.ue_packet_time + self.enb_packet_time + self.radio_delay + backhaul_km / FIBRE_KM_PER_S


def read_parameters(text: str, name: str) -> Parameters:
    document = load_document(text, name)
    return Parameters() if document.data is None else document.validate(Parameters)
