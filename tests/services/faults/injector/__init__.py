"""An app that only the fault tests install. It lets them stop a process, or make it fail, at a chosen step."""
