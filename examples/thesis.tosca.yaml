# The nine gateways of thesis.yaml as an XOS recipe, with the models of Appendix A of Diaz Rivera's thesis.
# Each SPGW-U becomes a plane, and the contracts and planes are numbered in this order. Rates are in Mb/s.
tosca_definitions_version: tosca_simple_yaml_1_0

dsl_definitions:
  control plane: &spgwc
    type: tosca.nodes.VSPGWCTenant
    requirements:
      - owner: {node: control, relationship: tosca.relationships.BelongsToOne}
      - vspgwc_vendor: {node: control-vendor, relationship: tosca.relationships.BelongsToOne}
  user plane: &spgwu
    type: tosca.nodes.VSPGWUTenant
    requirements:
      - owner: {node: user, relationship: tosca.relationships.BelongsToOne}
      - vspgwu_vendor: {node: user-vendor, relationship: tosca.relationships.BelongsToOne}

topology_template:
  node_templates:
    control: {type: tosca.nodes.VSPGWCService, properties: {name: VSPGWCService}}
    user: {type: tosca.nodes.VSPGWUService, properties: {name: VSPGWUService}}

    # With no image or flavor of their own, the vendors use those of the settings.
    control-vendor: {type: tosca.nodes.VSPGWCVendor, properties: {name: oai_vspgwc}}
    user-vendor: {type: tosca.nodes.VSPGWUVendor, properties: {name: oai_vspgwu}}

    video: {<<: *spgwc, properties: {name: video, service: video}}
    video1: {<<: *spgwu, properties: {name: video1, service: video, uprate: 10, downrate: 20}}
    video2: {<<: *spgwu, properties: {name: video2, service: video, uprate: 15, downrate: 30}}

    web: {<<: *spgwc, properties: {name: web, service: web}}
    web1: {<<: *spgwu, properties: {name: web1, service: web, uprate: 5, downrate: 10}}
    web2: {<<: *spgwu, properties: {name: web2, service: web, uprate: 2, downrate: 4}}
    web3: {<<: *spgwu, properties: {name: web3, service: web, uprate: 1, downrate: 2}}

    stresstest: {<<: *spgwc, properties: {name: stresstest, service: stresstest}}
    stress: {<<: *spgwu, properties: {name: stress, service: stresstest, uprate: 100, downrate: 100}}

    # The recipe of the thesis ends here. This makes the IMSI's last two digits pick service and plane.
    selection: {type: tosca.nodes.SelectionRule, properties: {imsi_digits: 2}}
