package dev.belfry.token.imports;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import dev.belfry.contract.InvalidInput;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The same two devices, saved in every way that should make no difference. */
class FileFormsTest {
  private static final String PLAIN = "user,provider,token\nZoë,apns,ab12\nJosé,fcm,f:1\n";
  private static final String JSON =
      """
      {"user":"Zoë","provider":"apns","token":"ab12"}
      {"external_id":"José","Platform":"android","device_token":"f:1","note":[1],"locale":""}
      """;

  static Stream<Named<byte[]>> forms() throws IOException {
    return Stream.of(
        form("plain", PLAIN),
        form("byte-order mark", "\ufeff" + PLAIN),
        form("UTF-16LE with a mark", "\ufeff" + PLAIN.replace(',', '\t'), "UTF-16LE"),
        form("UTF-16BE with a mark", "\ufeff" + PLAIN, "UTF-16BE"),
        form("UTF-16LE without", PLAIN, "UTF-16LE"),
        form("UTF-32", "\ufeff" + PLAIN, "UTF-32LE"),
        form("Windows-1252", PLAIN, "windows-1252"),
        form("CRLF and Ctrl-Z", PLAIN.replace("\n", "\r\n") + "\u001a"),
        form("CR", PLAIN.replace('\n', '\r')),
        form("no last line end", PLAIN.strip()),
        form("semicolons", "sep=;\n" + PLAIN.replace(',', ';')),
        form("title", "Devices, by user\n\nExported \"today,,\n" + PLAIN),
        form("empty rows", PLAIN.replace("\n", "\n\n,,\n \n")),
        form("padding", PLAIN.replace(",", "\u00a0, ").replace("\n", ",,\n")),
        form("quotes", PLAIN.replaceAll("[^,\n]+", "\"$0\"")),
        form("joined files", PLAIN.replace("\nJ", "\n\ufeffuser,provider,token\nJ")),
        form("usual names", "Device Token,PLATFORM,user_id\nAB12,iOS,Zoë\nf:1,Android,José"),
        form("a note over lines", "note,user,os,token\n\"a\n\nb\",Zoë,ios,ab12\n,José,gcm,f:1"),
        form("NULL for nothing", PLAIN.replace("token", "token,tz").replace("12", "12,NULL")),
        form("JSON Lines", JSON),
        form("JSON Lines in UTF-16", "\ufeff" + JSON.replace("\n", "\r\n\r\n"), "UTF-16LE"),
        named("gzip", gzip(PLAIN)));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void givesTheSameDevices(byte[] file) {
    Imported imported = Imported.bytes(file);

    assertThat(imported.refusals()).isEmpty();
    assertThat(imported.summary()).containsExactly("Zoë apns ab12", "José fcm f:1");
  }

  @Test
  void saysWhereItAssumedWindows1252() {
    ImportReport report = Imported.bytes(PLAIN.getBytes(Charset.forName("windows-1252"))).report();

    assertThat(report.encoding()).isEqualTo("windows-1252");
    assertThat(report.warnings()).extracting(Remarks.Remark::line).containsExactly(2);
  }

  @Test
  void anotherCodePageMustBeNamed() {
    byte[] file = "user,provider,token\nИван,fcm,t".getBytes(Charset.forName("windows-1251"));

    assertThat(Imported.bytes(file).refusals())
        .containsExactly(
            "2: The row is not UTF-8 and hardly Windows-1252; name the file's encoding");
    assertThat(Imported.bytes(file, "encoding=windows-1251").summary())
        .containsExactly("Иван fcm t");
  }

  @Test
  void aLineInAnotherEncodingThanTheRestIsRefused() throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.write(PLAIN.getBytes(UTF_8));
    file.write("Renée,fcm,t\n".getBytes(Charset.forName("windows-1252")));

    assertThat(Imported.bytes(file.toByteArray()).refusals())
        .containsExactly("4: The row is not valid UTF-8; save the file in one encoding");
  }

  @Test
  void aStrayByteDoesNotTurnUtf8IntoWindows1252() {
    byte[] file = PLAIN.getBytes(UTF_8);
    file[PLAIN.indexOf('Z')] = (byte) 0xe9;

    Imported imported = Imported.bytes(file);

    assertThat(imported.refusals())
        .singleElement()
        .asString()
        .startsWith("2: The row is only partly");
    assertThat(imported.summary()).containsExactly("José fcm f:1");
  }

  @Property(tries = 2000, seed = "3")
  void aDamagedFileIsReportedAndNeverCrashesTheImport(@ForAll long seed, @ForAll boolean json) {
    Random random = new Random(seed);
    byte[] file = (json ? JSON : PLAIN).repeat(3).getBytes(UTF_8);
    byte[] awkward = "\"',;\n\r\0{}=\\é".getBytes(UTF_8);
    for (int changes = 1 + random.nextInt(8); changes > 0; changes--) {
      file[random.nextInt(file.length)] = awkward[random.nextInt(awkward.length)];
    }

    try {
      Imported imported = Imported.bytes(file);
      assertThat(imported.devices().size() + imported.refusals().size())
          .isEqualTo(imported.report().rows());
    } catch (InvalidInput unusable) {
      assertThat(unusable).hasMessageMatching(".*(header|column|JSON|is empty).*");
    }
  }

  private static Named<byte[]> form(String name, String text) {
    return form(name, text, "UTF-8");
  }

  private static Named<byte[]> form(String name, String text, String encoding) {
    return named(name, text.getBytes(Charset.forName(encoding)));
  }

  private static byte[] gzip(String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }
}
