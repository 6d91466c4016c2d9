# The demo's devices, and some that it lacks. cases.toml puts them in rooms.
homeassistant:
  name: Home
  unit_system: metric
  time_zone: UTC
  country: GB
  packages:
    devices: !include devices.yaml
  customize:
    lock.poorly_installed_door: { friendly_name: Cellar Door }
    media_player.lounge_room: { friendly_name: TV }
    vacuum.0_ground_floor: { friendly_name: Rover }
    water_heater.demo_water_heater_celsius: { friendly_name: Boiler }
http:
  server_host: 127.0.0.1
demo:
config:
conversation:
satellite:

template:
  - binary_sensor:
      - { name: Skylight, unique_id: skylight, device_class: window, state: "{{ true }}" }
      - { name: Front Door, unique_id: front_door, device_class: door, state: "{{ false }}" }
      - { name: Hall Smoke Alarm, unique_id: hall_smoke_alarm, device_class: smoke, state: "{{ is_state('input_boolean.fire', 'on') }}" }
      - { name: Sink Leak, unique_id: sink_leak, device_class: moisture, state: "{{ true }}" }
  - sensor:
      - { name: Bedroom Temperature, unique_id: bedroom_temperature, device_class: temperature, unit_of_measurement: °C, state: "18.5" }
      - { name: Aqara 3, unique_id: aqara_3, device_class: temperature, unit_of_measurement: °C, state: "16.5" }
scene:
  - name: Movie Night
    entities:
      light.ceiling_lights: { state: "on", brightness: 13 }
input_boolean:
  fire:
  asleep:
light:
  - { platform: group, name: Cosy Corner, unique_id: cosy_corner, entities: [light.floor_lamp, light.table_lamp] }
person:
  - { name: Ben, id: ben, device_trackers: [device_tracker.ben] }
  - { name: Ola, id: ola, device_trackers: [device_tracker.ola] }
script:
  good_night:
    alias: Good Night
    sequence: [{ action: input_boolean.turn_on, target: { entity_id: input_boolean.asleep } }]
automation:
  - triggers: [{ trigger: conversation, command: [feed the dragon] }]
    actions: [{ set_conversation_response: The dragon has been fed. }]
