"""Launcher detection, the wire format and the transport between ranks."""
