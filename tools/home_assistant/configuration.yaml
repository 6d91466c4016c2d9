# The demo's devices, and some that it lacks. cases.toml puts them in rooms.
homeassistant:
  name: Home
  unit_system: metric
  time_zone: UTC
  country: GB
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

switch:
  - platform: template
    switches:
      coffee_maker: { friendly_name: Coffee Maker, unique_id: coffee_maker, turn_on: [], turn_off: [] }
      # This is made a valve once it runs.
      garden_tap: { friendly_name: Garden Tap, unique_id: garden_tap, turn_on: [], turn_off: [] }
light:
  - platform: template
    lights:
      porch_light: { friendly_name: Porch Light, unique_id: porch_light, turn_on: [], turn_off: [] }
      shed_light:
        { friendly_name: Shed Light, unique_id: shed_light, turn_on: [], turn_off: [], availability_template: "{{ false }}" }
cover:
  - platform: template
    covers:
      bedroom_blind:
        { friendly_name: Bedroom Blind, unique_id: bedroom_blind, device_class: blind, set_cover_position: [{ event: moved }] }
      office_blind:
        { friendly_name: Office Blind, unique_id: office_blind, device_class: blind, set_cover_position: [{ event: moved }] }
template:
  - binary_sensor:
      - { name: Skylight, unique_id: skylight, device_class: window, state: "{{ true }}" }
  - sensor:
      - { name: Bedroom Temperature, unique_id: bedroom_temperature, device_class: temperature, unit_of_measurement: °C, state: "18.5" }
scene:
  - name: Movie Night
    entities:
      light.ceiling_lights: { state: "on", brightness: 13 }
