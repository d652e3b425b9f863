package dev.belfry.kit.lifecycle;

import java.util.List;

/** Belfry's services. Each owns one PostgreSQL schema and some HTTP path prefixes. */
public enum Service {
  GATEWAY(
      "gateway-service",
      "gateway",
      "/v1/notifications /v1/templates /v1/inbox /v1/users /v1/stats /v1/simulator /-- /console /docs"),
  TOKEN("token-service", "token", "/v1/devices /v1/topics"),
  PREFERENCE("preference-service", "preference", "/v1/preferences /unsubscribe"),
  AVATAR("avatar-cache-service", "avatar", "/avatars /v1/avatars"),
  DISPATCH("dispatch-service", "dispatch", "/v1/dead-letters /v1/providers /v1/previews");

  private final String module;
  private final String schema;
  private final String prefixes;

  Service(String module, String schema, String prefixes) {
    this.module = module;
    this.schema = schema;
    this.prefixes = prefixes;
  }

  /** The name of its folder, its application and its Deployment. */
  public String module() {
    return module;
  }

  public String schema() {
    return schema;
  }

  public List<String> prefixes() {
    return List.of(prefixes.split(" "));
  }

  /** The service that answers a path. The gateway answers those that nobody claims. */
  public static Service owning(String path) {
    for (Service service : values()) {
      for (String prefix : service.prefixes()) {
        if (path.equals(prefix) || path.startsWith(prefix + "/")) {
          return service;
        }
      }
    }
    return GATEWAY;
  }
}
