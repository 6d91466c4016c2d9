# The devices that configuration.yaml needs, in this release's notation for templates.
template:
  - switch:
      - { name: Coffee Maker, unique_id: coffee_maker, turn_on: [], turn_off: [] }
      # This is made a valve once it runs.
      - { name: Garden Tap, unique_id: garden_tap, turn_on: [], turn_off: [] }
  - light:
      - { name: Porch Light, unique_id: porch_light, turn_on: [], turn_off: [] }
      - { name: Floor Lamp, unique_id: floor_lamp, turn_on: [], turn_off: [], set_level: [{ event: dimmed }] }
      - { name: Table Lamp, unique_id: table_lamp, turn_on: [], turn_off: [], set_level: [{ event: dimmed }] }
      - { name: Shed Light, unique_id: shed_light, turn_on: [], turn_off: [], availability: "{{ false }}" }
  - cover:
      - { name: Bedroom Blind, unique_id: bedroom_blind, device_class: blind, set_cover_position: [{ event: moved }] }
      - { name: Roller Blind, unique_id: roller_blind, device_class: blind, set_cover_position: [{ event: moved }] }
