tosca_definitions_version: tosca_simple_yaml_1_0
topology_template:
  node_templates:
    service:
      type: tosca.nodes.PortalService
      properties: {name: portal}
    welcome:
      type: tosca.nodes.PortalTenant
      properties: {name: welcome, notice: Welcome to the network}
      requirements:
        - owner: {node: service, relationship: tosca.relationships.BelongsToOne}
