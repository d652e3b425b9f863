package dev.belfry.gateway.templates;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Channel;
import dev.belfry.contract.Json;
import dev.belfry.contract.Notification;
import java.util.List;

/** Saves and fills a template without a store, for tests outside this package. */
public final class Templates {
  private Templates() {}

  public static Filled fill(JsonNode template, Notification request) {
    TemplateContent content = TemplateContent.read("", template);
    assertThat(Json.read(Json.write(content), TemplateContent.class)).isEqualTo(content);
    return CompiledTemplate.ofNew(content).fill("t@1", request, List.of(Channel.values()));
  }
}
