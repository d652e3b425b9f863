package dev.belfry.pipeline.codec;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Audience;
import dev.belfry.contract.Group;
import dev.belfry.contract.Kind;
import dev.belfry.contract.LiveActivity;
import dev.belfry.contract.Localization;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Route;
import dev.belfry.contract.Sender;
import dev.belfry.contract.Urgency;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDateTime;
import org.jspecify.annotations.Nullable;

/**
 * A message's content as the JSON that {@link Json} reads and writes. Every stage handles it, and
 * by reflection its many absent fields cost as much as the few that are there.
 */
final class ContentJson {
  private ContentJson() {}

  static SimpleModule module() {
    return new SimpleModule("content")
        .addSerializer(Notification.class, new Writer())
        .addDeserializer(Notification.class, new Reader());
  }

  private record Fields(JsonGenerator json, SerializerProvider context) {
    void text(String name, @Nullable String text) throws IOException {
      if (text != null) {
        json.writeStringField(name, text);
      }
    }

    void value(String name, @Nullable Object value) throws IOException {
      if (value != null) {
        context.defaultSerializeField(name, value, json);
      }
    }
  }

  private static final class Writer extends JsonSerializer<Notification> {
    @Override
    public void serialize(Notification content, JsonGenerator json, SerializerProvider context)
        throws IOException {
      Fields out = new Fields(json, context);
      json.writeStartObject();
      out.text("id", content.id());
      out.text("app", content.app());
      out.value("to", content.to());
      out.value("kind", content.kind());
      out.text("title", content.title());
      out.text("subtitle", content.subtitle());
      out.text("body", content.body());
      out.text("template", content.template());
      out.value("variables", content.variables());
      out.value("localization", content.localization());
      out.text("category", content.category());
      out.text("thread", content.thread());
      out.value("sender", content.sender());
      out.value("group", content.group());
      out.text("link", content.link());
      out.text("imageUrl", content.imageUrl());
      out.text("videoUrl", content.videoUrl());
      out.text("actions", content.actions());
      out.value("data", content.data());
      out.value("urgency", content.urgency());
      out.text("sound", content.sound());
      out.value("soundVolume", content.soundVolume());
      out.value("badge", content.badge());
      out.text("collapseKey", content.collapseKey());
      out.value("ttl", content.ttl());
      out.value("sendAt", content.sendAt());
      out.value("sendAtLocal", content.sendAtLocal());
      out.value("route", content.route());
      out.value("liveActivity", content.liveActivity());
      out.value("apns", content.apns());
      out.value("fcm", content.fcm());
      out.value("expo", content.expo());
      json.writeEndObject();
    }
  }

  private static final class Reader extends JsonDeserializer<Notification> {
    @Override
    public Notification deserialize(JsonParser json, DeserializationContext context)
        throws IOException {
      if (!json.isExpectedStartObjectToken()) {
        throw JsonMappingException.from(json, "The content is no object");
      }
      Notification.Builder content = Notification.builder();
      for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
        if (json.nextToken() != JsonToken.VALUE_NULL) {
          read(name, json, context, content);
        }
      }
      return content.build();
    }

    private static void read(
        String name, JsonParser json, DeserializationContext context, Notification.Builder content)
        throws IOException {
      switch (name) {
        case "id" -> content.id(json.getValueAsString());
        case "app" -> content.app(json.getValueAsString());
        case "to" -> content.to(context.readValue(json, Audience.class));
        case "kind" -> content.kind(context.readValue(json, Kind.class));
        case "title" -> content.title(json.getValueAsString());
        case "subtitle" -> content.subtitle(json.getValueAsString());
        case "body" -> content.body(json.getValueAsString());
        case "template" -> content.template(json.getValueAsString());
        case "variables" -> content.variables(context.readValue(json, ObjectNode.class));
        case "localization" -> content.localization(context.readValue(json, Localization.class));
        case "category" -> content.category(json.getValueAsString());
        case "thread" -> content.thread(json.getValueAsString());
        case "sender" -> content.sender(context.readValue(json, Sender.class));
        case "group" -> content.group(context.readValue(json, Group.class));
        case "link" -> content.link(json.getValueAsString());
        case "imageUrl" -> content.imageUrl(json.getValueAsString());
        case "videoUrl" -> content.videoUrl(json.getValueAsString());
        case "actions" -> content.actions(json.getValueAsString());
        case "data" -> content.data(context.readValue(json, ObjectNode.class));
        case "urgency" -> content.urgency(context.readValue(json, Urgency.class));
        case "sound" -> content.sound(json.getValueAsString());
        case "soundVolume" -> content.soundVolume(context.readValue(json, Double.class));
        case "badge" -> content.badge(context.readValue(json, Integer.class));
        case "collapseKey" -> content.collapseKey(json.getValueAsString());
        case "ttl" -> content.ttl(context.readValue(json, Integer.class));
        case "sendAt" -> content.sendAt(context.readValue(json, Instant.class));
        case "sendAtLocal" -> content.sendAtLocal(context.readValue(json, LocalDateTime.class));
        case "route" -> content.route(context.readValue(json, Route.class));
        case "liveActivity" -> content.liveActivity(context.readValue(json, LiveActivity.class));
        case "apns" -> content.apns(context.readValue(json, ObjectNode.class));
        case "fcm" -> content.fcm(context.readValue(json, ObjectNode.class));
        case "expo" -> content.expo(context.readValue(json, ObjectNode.class));
        // A later version's field.
        default -> json.skipChildren();
      }
    }
  }
}
