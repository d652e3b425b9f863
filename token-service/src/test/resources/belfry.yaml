belfry:
  apps:
    demo:
      bundle-ids: [com.example.demo.Clip]
