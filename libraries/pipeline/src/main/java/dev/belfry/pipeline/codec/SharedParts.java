package dev.belfry.pipeline.codec;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.cfg.ContextAttributes;
import com.fasterxml.jackson.databind.deser.BeanDeserializerModifier;
import com.fasterxml.jackson.databind.deser.std.DelegatingDeserializer;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.BeanPropertyWriter;
import com.fasterxml.jackson.databind.ser.BeanSerializerModifier;
import dev.belfry.pipeline.Attempt;
import dev.belfry.pipeline.Carrier;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Presentation;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Has Jackson leave out the parts that a carrier shares with another, and put them in again. */
final class SharedParts {
  private static final Set<Class<?>> PARTS =
      Set.of(Message.class, Presentation.class, Attempt.class);

  private SharedParts() {}

  /** What a reader or a writer must be given. Without it, nothing is shared. */
  static ContextAttributes of(Carrier first) {
    return ContextAttributes.getEmpty()
        .withSharedAttributes(
            first instanceof Delivery delivery
                ? Map.of(
                    Message.class,
                    first.message(),
                    Presentation.class,
                    delivery.presentation(),
                    Attempt.class,
                    delivery.attempt())
                : Map.of(Message.class, first.message()));
  }

  static SimpleModule module() {
    return new SimpleModule("shared parts")
        .setSerializerModifier(
            new BeanSerializerModifier() {
              @Override
              public List<BeanPropertyWriter> changeProperties(
                  SerializationConfig config,
                  BeanDescription bean,
                  List<BeanPropertyWriter> fields) {
                fields.replaceAll(
                    field ->
                        PARTS.contains(field.getType().getRawClass())
                            ? new UnlessShared(field)
                            : field);
                return fields;
              }
            })
        .setDeserializerModifier(
            new BeanDeserializerModifier() {
              @Override
              public JsonDeserializer<?> modifyDeserializer(
                  DeserializationConfig config, BeanDescription bean, JsonDeserializer<?> reader) {
                return PARTS.contains(bean.getBeanClass()) ? new OrShared(reader) : reader;
              }
            });
  }

  private static final class UnlessShared extends BeanPropertyWriter {
    UnlessShared(BeanPropertyWriter field) {
      super(field);
    }

    @Override
    public void serializeAsField(Object bean, JsonGenerator json, SerializerProvider context)
        throws Exception {
      if (!Objects.equals(get(bean), context.getAttribute(getType().getRawClass()))) {
        super.serializeAsField(bean, json, context);
      }
    }
  }

  private static final class OrShared extends DelegatingDeserializer {
    OrShared(JsonDeserializer<?> reader) {
      super(reader);
    }

    @Override
    protected JsonDeserializer<?> newDelegatingInstance(JsonDeserializer<?> reader) {
      return new OrShared(reader);
    }

    @Override
    public Object getAbsentValue(DeserializationContext context) {
      return context.getAttribute(handledType());
    }
  }
}
