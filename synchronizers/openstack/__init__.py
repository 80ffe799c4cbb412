"""OpenStack as the cloud, and Neutron alone as a fabric."""
