package dev.belfry.token.imports;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Fields;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Values;
import dev.belfry.contract.WireName;
import dev.belfry.settings.App;
import dev.belfry.token.devices.Retired;
import dev.belfry.token.registration.Registration;
import dev.belfry.token.registration.RegistrationReader;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes a registration of a row, which must then pass the same checks as one sent by itself. */
record RowReader(App app, ImportOptions options) {
  /** What an export adds to a registration's fields. */
  static final List<String> HISTORY =
      List.of("firstRegisteredAt", "lastRegisteredAt", "retiredAt", "retiredReason");

  private static final Set<String> FIELDS =
      Stream.concat(RegistrationReader.FIELDS.stream(), HISTORY.stream())
          .collect(Collectors.toUnmodifiableSet());

  Registration read(Row row) {
    ObjectNode values = row.fields();
    Fields fields = Fields.of(values, "", FIELDS);
    String user = fields.required("user", Values::name);
    String token = fields.required("token", Values::text).strip();
    Origin origin =
        Origin.stated(
            fields.optional("provider", Values::name), fields.optional("platform", Values::name));
    Provider provider = origin.provider() != null ? origin.provider() : row.providerByHeader();
    provider = provider != null ? provider : options.provider();
    provider = provider != null ? provider : origin.deduce(token);

    values.put("provider", provider.wire());
    values.put("platform", origin.platform() == null ? null : origin.platform().wire());
    if (provider == Provider.APNS) {
      fill(values, "environment", options.environment());
      fill(values, "kind", options.kind());
    }
    return RegistrationReader.read(app, user, fields).with(past(fields));
  }

  private static void fill(ObjectNode values, String field, @Nullable WireName otherwise) {
    if (otherwise != null && !values.has(field)) {
      values.put(field, otherwise.wire());
    }
  }

  private static Registration.Past past(Fields fields) {
    Retired retired =
        fields.has("retiredAt") || fields.has("retiredReason")
            ? new Retired(
                fields.required("retiredAt", Values::instant),
                fields.required("retiredReason", Values::name))
            : null;
    return new Registration.Past(
        fields.optional("firstRegisteredAt", Values::instant),
        fields.optional("lastRegisteredAt", Values::instant),
        retired);
  }
}
