steps: [{documents: {"config/${tenant}": {}}}]
