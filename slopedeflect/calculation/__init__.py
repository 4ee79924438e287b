"""The hand calculation as data: named lines that know their rule and their inputs."""
