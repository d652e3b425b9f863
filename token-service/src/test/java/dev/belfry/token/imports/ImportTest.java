package dev.belfry.token.imports;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.contract.Environment;
import dev.belfry.contract.InvalidInput;
import dev.belfry.token.registration.Registration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImportTest {
  private static final String HEX = "ab".repeat(32);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "ann,fcm,1.23E+63 | token was mangled by a spreadsheet",
        "1.2E+17,fcm,t    | user was mangled by a spreadsheet",
        "NULL,fcm,t       | user is required",
        "ann,fcm          | token is required",
        "ann,,t           | provider is required",
        "ann,pigeon,t     | provider must be one of",
        "ann,sms,15550100 | token must be a phone number with +",
        "Lee, Ann,fcm,t   | The row has more cells than the header",
        "\"ann,fcm,t      | The row has a quote that is not closed"
      })
  void refusesOneRowByLineAndCauseAndGoesOn(String row, String cause) {
    Imported imported = Imported.text("Title\nuser,provider,token\n\n" + row + "\nbob,fcm,b\n");

    assertThat(imported.refusals()).singleElement().asString().startsWith("4: " + cause);
    assertThat(imported.summary()).containsExactly("bob fcm b");
  }

  @Test
  void twoStrayQuotesDoNotSwallowTheRowsBetweenThem() {
    Imported imported = Imported.text("user,provider,token\n\"a,fcm,1\nb,fcm,2\nc\",fcm,3\n");

    assertThat(imported.report().refusals()).extracting(Remarks.Remark::line).containsExactly(2, 4);
    assertThat(imported.summary()).containsExactly("b fcm 2");
  }

  @Test
  void anEndlessLineCostsOneRow() {
    Imported imported =
        Imported.text("user,provider,token\na,fcm," + "x".repeat(500_000) + "\nb,fcm,2");

    assertThat(imported.refusals()).containsExactly("2: The row is longer than 64 KiB");
    assertThat(imported.summary()).containsExactly("b fcm 2");
  }

  @Test
  void aBrokenJsonLineCostsOneRowEvenIfItIsTheFirst() {
    Imported imported =
        Imported.text(
            """
            "user":"a"}
            {"user":7,"provider":"fcm","token":"t"}
            {"user":"a","user_id":"b","provider":"fcm","token":"t"}
            {"user":"a","provider":"fcm","token":1.23E+63}
            """);

    assertThat(imported.summary()).containsExactly("7 fcm t");
    assertThat(imported.report().refusals())
        .extracting(refusal -> refusal.line() + " " + refusal.field())
        .containsExactly("1 null", "3 user", "4 token");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "``                          |                   | is empty",
        "ann,fcm,t                   |                   | holds no header",
        "user,provider,Push ID       |                   | token has no column in the header on line 1",
        "user_id,external_id,token   |                   | user could be the column user_id or external_id",
        "user,token                  | column=locale:Lng | column names Lng, which is not in the header",
        "user,token                  | column=colour:Hue | column must be a device's field",
        "user,token                  | dry_run=true      | did you mean dryRun?",
        "user,token                  | encoding=klingon  | encoding must name a character set",
        "user,token                  | delimiter=tab     | holds no header",
        "[{\"user\":\"a\"}]          |                   | holds a JSON array",
        "PK\u0003\u0004workbook      |                   | save the sheet as CSV"
      })
  void refusesAFileThatItCannotReadWithoutGuessing(String file, String parameter, String cause) {
    String[] query = parameter == null ? new String[0] : new String[] {parameter};

    assertThatThrownBy(() -> Imported.text(file, query))
        .isInstanceOf(InvalidInput.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aMappingOverrulesTheUsualNames() {
    Imported imported =
        Imported.text(
            "user_id;external_id;Push ID;Plan;timezone;attributes.beta\n1;ann;ab12;gold;-28800;TRUE",
            "column=user:external_id",
            "column=token:push id",
            "column=attributes.plan:Plan",
            "column=:timezone",
            "provider=apns",
            "environment=sandbox");

    assertThat(imported.summary()).containsExactly("ann apns ab12");
    Registration device = imported.devices().get(0);
    assertThat(device.address().environment()).isEqualTo(Environment.SANDBOX);
    assertThat(device.traits().attributes()).isEqualTo("{\"plan\":\"gold\",\"beta\":true}");
    assertThat(imported.report().columns()).containsEntry("token", "Push ID");
    assertThat(imported.report().ignoredColumns()).containsExactly("user_id", "timezone");
  }

  @Test
  void aPlatformDecidesTheProviderOnlyWhereTheTokenAgrees() {
    Imported imported =
        Imported.text(
            """
            user,platform,token
            a,ios,%s
            b,ios,id:APA91bX
            c,android,ExponentPushToken[x]
            d,android,%s
            """
                .formatted(HEX, HEX));

    assertThat(imported.summary())
        .containsExactly("a apns " + HEX, "b fcm id:APA91bX", "c expo ExponentPushToken[x]");
    assertThat(imported.refusals())
        .containsExactly("5: token looks like an APNs token, but the platform is android");
  }

  @Test
  void aHeaderCanNameTheProvider() {
    assertThat(Imported.text("uid,fcm_token\nann,t").summary()).containsExactly("ann fcm t");
  }

  @Test
  void listsEveryRefusalOfALongFile() {
    Imported imported = Imported.text("user,provider,token\n" + "a,fcm,t\na,apns,t\n".repeat(2500));

    assertThat(imported.report().created()).isEqualTo(2500);
    assertThat(imported.refusals()).hasSize(2500).last().asString().startsWith("5001: token");
  }
}
