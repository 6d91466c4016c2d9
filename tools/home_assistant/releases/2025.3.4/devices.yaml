# The devices that configuration.yaml needs, in this release's notation for templates.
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
      floor_lamp: { friendly_name: Floor Lamp, unique_id: floor_lamp, turn_on: [], turn_off: [], set_level: [{ event: dimmed }] }
      table_lamp: { friendly_name: Table Lamp, unique_id: table_lamp, turn_on: [], turn_off: [], set_level: [{ event: dimmed }] }
      shed_light:
        { friendly_name: Shed Light, unique_id: shed_light, turn_on: [], turn_off: [], availability_template: "{{ false }}" }
cover:
  - platform: template
    covers:
      bedroom_blind:
        { friendly_name: Bedroom Blind, unique_id: bedroom_blind, device_class: blind, set_cover_position: [{ event: moved }] }
      roller_blind:
        { friendly_name: Roller Blind, unique_id: roller_blind, device_class: blind, set_cover_position: [{ event: moved }] }
