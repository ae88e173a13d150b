apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: batch-planner
spec:
  selector:
    matchLabels: { app.kubernetes.io/name: batch-planner }
    matchExpressions:
      - { key: app.kubernetes.io/component, operator: In, values: [api, intake, planner, relay] }
  podMetricsEndpoints:
    - { port: http, path: /metrics, interval: 15s }
