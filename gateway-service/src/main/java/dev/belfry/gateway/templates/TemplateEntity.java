package dev.belfry.gateway.templates;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.contract.Json;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import org.hibernate.annotations.Immutable;

/** One version of a template. It never changes once it is stored. */
@Entity
@Immutable
@Table(schema = "gateway", name = "templates")
class TemplateEntity {
  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  private long serial;

  @Column private String app;
  private String name;
  private int version;

  @Column(name = "created_at")
  private Instant createdAt;

  private String content;

  @SuppressWarnings("NullAway.Init") // Hibernate fills the fields.
  TemplateEntity() {}

  TemplateEntity(String app, String name, int version, Instant createdAt, TemplateContent content) {
    this.app = app;
    this.name = name;
    this.version = version;
    this.createdAt = createdAt;
    this.content = new String(Json.write(content), UTF_8);
  }

  TemplateVersion head() {
    return new TemplateVersion(name, version, createdAt, serial);
  }

  TemplateContent content() {
    return TemplateContent.stored(content);
  }
}
