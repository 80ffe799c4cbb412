- name: Configure a running portal
  hosts: all
  tasks:
    - name: Write the configuration
      ansible.builtin.copy:
        content: "{{ config_json }}"
        dest: "{{ instance_dir }}/config.json"
        mode: "0600"
