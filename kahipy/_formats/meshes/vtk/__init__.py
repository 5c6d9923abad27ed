"""The formats of VTK and ParaView."""
