package io.github.emberway.internal.planreport;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.html.HtmlEscapers;
import com.google.gson.Gson;
import io.github.emberway.PlanResult;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.Browser;
import io.github.emberway.testing.Project;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.html.HtmlRenderer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlanReportsTest {
  private static final String NASTY = "<script>x</script><img src=x> | ``` [a](b) \u001b[31m\n# h";

  @RegisterExtension final Project project = new Project();
  @TempDir Path temp;

  @Test
  void markdownMasksValuesUnlessAskedAndAMaskHoldsInEveryFormat() {
    project
        .write(
            "V1__a.yaml",
            "steps: [{collection: p, do: [{rename: {email: contact, name: full}}, {moveTo: \"'q/' +"
                + " id\"}]}]")
        .given("{p/a: {email: SECRET1, name: Ann, cards: [{pin: {digits: SECRET2}}]}}");

    PlanResult plan = project.configure().mask("email", "pin").load().plan();

    assertThat(plan.toMarkdown()).contains("+ full: (string)").doesNotContain("Ann");
    String shown =
        project.configure().mask("email", "pin").showValues(true).load().plan().toMarkdown();
    assertThat(List.of(plan.toText(), plan.toJson(), plan.toHtml(), shown))
        .allSatisfy(
            report -> assertThat(report).contains("Ann", "contact").doesNotContain("SECRET"));
  }

  @Test
  void aMaskFollowsItsValuesThroughLaterMigrationsAndBack() {
    project
        .write(
            "V1__a.yaml", "{reversible: true, steps: [{collection: p, rename: {email: contact}}]}")
        .write("V2__b.yaml", "{reversible: true, steps: [{collection: p, moveTo: \"'q/' + id\"}]}")
        .given("{p/a: {email: SECRET, name: Ann}}");

    String forward = project.configure().mask("email").load().plan().toJson();
    project.configure().target("1").load().migrate();
    String back = project.configure().mask("email").dryRun(true).load().undo().toJson();

    assertThat(List.of(forward, back))
        .allSatisfy(report -> assertThat(report).contains("contact").doesNotContain("SECRET"));
  }

  @Test
  void whatAJavaMigrationThrowsIsNamedAndNotQuoted() {
    PlanResult plan =
        V1__Scripted.doing(project, context -> Long.parseLong("SECRET")).load().plan();

    assertThat(List.of(plan.toMarkdown(), plan.toJson()))
        .allSatisfy(
            report ->
                assertThat(report).contains("NumberFormatException").doesNotContain("SECRET"));
  }

  @Test
  void usersTextStaysTextOnTheConsoleAndInMarkdown() {
    PlanReport plan = nastyPlan();

    assertThat(plan.toText()).contains("\\u001b[31m\\n# h").doesNotContain("\u001b");
    assertThat(new PlanText(plan, true).render())
        .contains("\u001b[32m      + ")
        .doesNotContain("\u001b[31m\\n");
    List<org.commonmark.Extension> tables = List.of(TablesExtension.create());
    String html =
        HtmlRenderer.builder()
            .extensions(tables)
            .build()
            .render(Parser.builder().extensions(tables).build().parse(plan.toMarkdown()));
    assertThat(
            Pattern.compile("<(\\w+)").matcher(html).results().map(tag -> tag.group(1)).distinct())
        .containsExactlyInAnyOrder(
            "h3", "p", "code", "strong", "ul", "li", "table", "thead", "tbody", "tr", "th", "td",
            "details", "summary", "pre");
    assertThat(html)
        .contains("<td align=\"right\">1</td>")
        .containsPattern("<td><code>[^<]*\\| ```[^<]*</code></td>");
  }

  @Test
  void markdownFitsAComment() {
    project
        .db()
        .put(
            "p/a",
            IntStream.range(0, 30)
                .boxed()
                .collect(Collectors.toMap(i -> "f" + i, i -> "x".repeat(300))));
    project.write(
        "V1__a.yaml",
        IntStream.range(0, 12)
            .mapToObj(i -> "{collection: p, copyTo: \"'q/" + i + "'\"}")
            .collect(joining(", ", "steps: [", "]")));

    assertThat(project.configure().showValues(true).load().plan().toMarkdown())
        .hasSizeBetween(50_000, 65_536)
        .contains("does not fit a comment");
  }

  @ParameterizedTest
  @CsvSource({"360, false", "1280, true", "360, true", "1280, false"})
  void inChromiumThePageFitsItsWindowAndHoldsOnlyOurElements(int width, boolean dark)
      throws Exception {
    Path frame =
        Files.writeString(
            temp.resolve("frame.html"),
            """
            <meta charset=utf-8><iframe width=%d srcdoc="%s" onload="
              const page = this.contentDocument, look = this.contentWindow.getComputedStyle(page.body);
              const [before, after] = [...page.querySelector('.before').parentNode.querySelectorAll('td')].map(cell => cell.getBoundingClientRect());
              document.body.textContent = JSON.stringify({
                overflows: page.documentElement.scrollWidth > page.documentElement.clientWidth,
                foreign: page.querySelectorAll('script, img, link').length,
                showsText: page.body.innerText.includes('<script>x</script>'),
                sideBySide: before.top === after.top && before.right <= after.left,
                yamlBeside: page.querySelector('pre').getBoundingClientRect().right <= before.left,
                bars: page.querySelector('.bar i').getBoundingClientRect().width > 50,
                dark: Number(look.backgroundColor.match(/\\d+/)[0]) < 128});
            "></iframe>\
            """
                .formatted(width, HtmlEscapers.htmlEscaper().escape(nastyPlan().toHtml())));
    assertThat(Browser.show(frame, dark))
        .contains(
            "{\"overflows\":false,\"foreign\":0,\"showsText\":true,\"sideBySide\":true,\"yamlBeside\":"
                + (width > 1000)
                + ",\"bars\":true,\"dark\":"
                + dark
                + "}");
  }

  @ParameterizedTest
  @CsvSource({"360, true", "1280, false"})
  void soDoesThePageOfInspect(int width, boolean dark) throws Exception {
    nastyPlan();
    Path page = temp.resolve("fields.html");
    project.db().put(NASTY.replace("/", "") + "/other", Map.of("v", 1, NASTY, 1));
    project.db().put(NASTY.replace("/", "") + "/third", Map.of("v", 1));
    project.configure().reports(page).load().inspect(NASTY.replace("/", ""));
    Path frame =
        Files.writeString(
            temp.resolve("frame.html"),
            """
            <meta charset=utf-8><iframe width=%d srcdoc="%s" onload="
              const page = this.contentDocument, root = page.documentElement;
              document.body.textContent = [
                root.scrollWidth > root.clientWidth,
                page.querySelectorAll('script, img, link').length,
                page.body.innerText.includes('<script>x</script>'),
                page.querySelectorAll('.bar').length,
                page.querySelector('.bar .second').getBoundingClientRect().width > 50].join();
            "></iframe>\
            """
                .formatted(width, HtmlEscapers.htmlEscaper().escape(Files.readString(page))));

    assertThat(Browser.show(frame, dark)).contains("false,0,true,4,true");
  }

  private PlanReport nastyPlan() {
    String id = NASTY.replace("/", "");
    String quoted = new Gson().toJson(id);
    project.db().put(id + "/" + id, Map.of("v", NASTY, "long", "w".repeat(500), id, 1));
    project.write(
        "V1__a.yaml",
        "description: "
            + quoted
            + "\nsteps: [{collection: "
            + quoted
            + ", set: {v: "
            + new Gson().toJson(NASTY + "!")
            + "}, merge: false}]");
    return (PlanReport)
        project.configure().showValues(true).params(Map.of(NASTY, "x")).load().plan();
  }
}
