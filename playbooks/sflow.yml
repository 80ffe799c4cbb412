# Turns sFlow on at the br-int of compute nodes.
# Variables: collector (ADDRESS:PORT), agent (the interface whose address names the node), and optionally
# sampling, polling, bridge, ovs_db and ovs_become.
- name: Send sFlow to Slicewright
  hosts: all
  become: "{{ ovs_become | default(true) }}"
  vars:
    vsctl: "{{ ['ovs-vsctl', '--timeout=15', '--bare'] + (['--db=' ~ ovs_db] if ovs_db is defined else []) }}"
    wanted:
      - "agent={{ agent | to_json }}"
      - "targets={{ collector | to_json }}"
      - header=128
      - "sampling={{ sampling | default(8) | int }}"
      - "polling={{ polling | default(1) | int }}"
  tasks:
    - name: Read the bridge's sFlow record and look for ours
      ansible.builtin.command:
        argv: >-
          {{ vsctl + ['get', 'bridge', bridge | default('br-int'), 'sflow', '--',
                      '--columns=_uuid', 'find', 'sflow'] + wanted }}
        expand_argument_vars: false
      register: found
      changed_when: false

    - name: Turn sFlow on
      ansible.builtin.command:
        argv: >-
          {{ vsctl + ['--', '--id=@sflow', 'create', 'sflow'] + wanted
             + ['--', 'set', 'bridge', bridge | default('br-int'), 'sflow=@sflow'] }}
        expand_argument_vars: false
      when: found.stdout_lines[0] not in found.stdout_lines[1:]
      changed_when: true
