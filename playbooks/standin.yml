# Variables: instance_dir, and config_json, the stand-in's whole configuration.
- name: Configure a running stand-in
  hosts: all
  tasks:
    - name: Put the configuration in force
      ansible.builtin.command:
        argv:
          - "{{ ansible_python_interpreter }}"
          - -m
          - local_testbed.standins
          - configure
          - "{{ instance_dir }}"
        stdin: "{{ config_json }}"
        expand_argument_vars: false
      register: configured
      changed_when: configured.stdout == "changed"
