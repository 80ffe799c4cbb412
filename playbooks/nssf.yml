# Variables: instance_dir, restart_command, and config_json, the settings that do not depend on the machine.
- name: Configure a running NSSF
  hosts: all
  tasks:
    - name: Restart the NSSF with its new settings
      nssf_settings:
        path: "{{ instance_dir }}/config.json"
        config_json: "{{ config_json }}"
        restart_command: "{{ restart_command }}"
        patience: "{{ ready_patience | default(omit) }}"
