package dev.belfry.gateway.templates;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.time.Instant;

/**
 * One version of a template, without its texts.
 *
 * @param serial never used twice, even after a deletion
 */
public record TemplateVersion(
    String name, int version, Instant createdAt, @JsonIgnore long serial) {
  TemplateName reference() {
    return new TemplateName(name, version);
  }
}
