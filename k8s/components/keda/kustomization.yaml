# Needs KEDA, and the Prometheus Operator. Through Prometheus, KEDA needs no password for PostgreSQL or Kafka.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component

resources:
  - scaled-objects.yaml

components:
  - ../prometheus

patches:
  # Or each apply would undo the scaling.
  - target: { kind: Deployment, name: batch-planner-(intake|planner) }
    patch: '[{ "op": "remove", "path": "/spec/replicas" }]'
