# This makes the project's folder a Home Assistant add-on. docs/home-assistant.md says how to install it.
name: Enquiry Desk
slug: enquiry_desk
version: "0.1.0"
description: A conversation agent that understands English offline, with no sentence templates
arch:
  - aarch64
  - amd64
startup: application
homeassistant: 2025.3.0
homeassistant_api: true
discovery:
  - wyoming
# No port is published: the Wyoming protocol has no passwords, and Home Assistant reaches the add-on by its host name.
options:
  hand_on: true
  dry_run: false
  log_conversations: false
schema:
  hand_on: bool
  hand_on_to: match(^conversation\.[a-z0-9_]+$)?
  dry_run: bool
  log_conversations: bool
