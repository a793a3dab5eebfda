package io.github.emberway.internal.expression;

import dev.cel.bundle.Cel;
import dev.cel.bundle.CelBuilder;
import dev.cel.bundle.CelFactory;
import dev.cel.checker.CelStandardDeclarations;
import dev.cel.common.CelAbstractSyntaxTree;
import dev.cel.common.CelIssue;
import dev.cel.common.CelOptions;
import dev.cel.common.CelValidationException;
import dev.cel.common.CelValidationResult;
import dev.cel.common.types.CelKind;
import dev.cel.common.types.CelTypes;
import dev.cel.common.types.MapType;
import dev.cel.common.types.SimpleType;
import dev.cel.common.types.TypeType;
import dev.cel.compiler.CelCompiler;
import dev.cel.compiler.CelCompilerBuilder;
import dev.cel.compiler.CelCompilerLibrary;
import dev.cel.extensions.CelExtensionLibrary;
import dev.cel.extensions.CelExtensions;
import dev.cel.parser.CelMacro;
import dev.cel.parser.CelParserBuilder;
import dev.cel.parser.CelStandardMacro;
import dev.cel.runtime.CelEvaluationException;
import dev.cel.runtime.CelStandardFunctions;
import io.github.emberway.internal.celruntime.CelCorrections;
import io.github.emberway.internal.celruntime.Functions;
import io.github.emberway.internal.pattern.Regexes;
import io.github.emberway.internal.syntax.JavaScriptHints;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.InvalidDataException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** CEL as Emberway sets it up. Immutable, and slow to build, so there is only one. */
final class CelSetup {
  private static final int MAX_NESTING = 100;
  private static final Pattern UNDECLARED = Pattern.compile("undeclared reference to '([^']*)'");
  private static final CelOptions OPTIONS =
      CelOptions.current()
          .enableHeterogeneousNumericComparisons(true)
          .evaluateCanonicalTypesToNativeValues(true)
          .enableQuotedIdentifierSyntax(true)
          .populateMacroCalls(true)
          .maxParseRecursionDepth(MAX_NESTING)
          .maxRegexProgramSize(Regexes.MOST_INSTRUCTIONS)
          .build();

  static final CelSetup INSTANCE = new CelSetup();

  private final CelCorrections corrections = new CelCorrections();
  private final Cel cel;

  /**
   * CEL types the result of sortBy as a list of lists, and so refuses {@code list.sortBy(e,
   * e.n)[0].n}.
   */
  private static final class SortByAsDyn implements CelCompilerLibrary {
    @Override
    public void setParserOptions(CelParserBuilder parser) {
      CelExtensionLibrary.FeatureSet lists = CelExtensions.lists();
      CelMacro own =
          lists.macros().stream()
              .filter(macro -> macro.getFunction().equals("sortBy"))
              .findFirst()
              .orElseThrow();
      parser.addMacros(
          CelMacro.newReceiverMacro(
              "sortBy",
              2,
              (nodes, list, arguments) ->
                  own.getExpander()
                      .expandMacro(nodes, list, arguments)
                      .map(sorted -> nodes.newGlobalCall("dyn", sorted))));
    }
  }

  private CelSetup() {

    CelBuilder builder =
        CelFactory.standardCelBuilder()
            .setOptions(OPTIONS)
            .setStandardMacros(CelStandardMacro.STANDARD_MACROS)
            .setStandardEnvironmentEnabled(false)
            .setStandardDeclarations(
                CelStandardDeclarations.newBuilder()
                    .excludeFunctions(CelStandardDeclarations.StandardFunction.CONDITIONAL)
                    .build())
            .setStandardFunctions(
                CelStandardFunctions.newBuilder()
                    .filterFunctions(
                        (function, overload) ->
                            !overload.equals(
                                CelStandardFunctions.StandardFunction.Overload.Arithmetic
                                    .DIVIDE_INT64))
                    .build())
            .addCompilerLibraries(
                CelExtensions.optional(),
                CelExtensions.strings(),
                CelExtensions.math(OPTIONS),
                CelExtensions.lists(),
                new SortByAsDyn(),
                CelExtensions.bindings(),
                CelExtensions.comprehensions(),
                CelExtensions.encoders(OPTIONS),
                CelExtensions.regex(),
                CelExtensions.sets(OPTIONS))
            .addRuntimeLibraries(
                CelExtensions.optional(),
                CelExtensions.strings(),
                CelExtensions.math(OPTIONS),
                CelExtensions.lists(),
                CelExtensions.comprehensions(),
                CelExtensions.encoders(OPTIONS))
            .addVar("doc", MapType.create(SimpleType.STRING, SimpleType.DYN))
            .addVar("params", MapType.create(SimpleType.STRING, SimpleType.STRING))
            .addVar("id", SimpleType.STRING)
            .addVar("path", SimpleType.STRING)
            .addVar("createTime", SimpleType.TIMESTAMP)
            .addVar("updateTime", SimpleType.TIMESTAMP)
            .addVar("now", SimpleType.TIMESTAMP)
            .addVar("google.protobuf.Timestamp", TypeType.create(SimpleType.TIMESTAMP))
            .addVar("google.protobuf.Duration", TypeType.create(SimpleType.DURATION));
    new Functions(builder).addAll();
    cel = builder.addFunctionBindings(corrections.bindings()).build();
  }

  /** Throws {@link InvalidDataException} with a whole sentence if the text does not compile. */
  CompiledExpression compile(String text, Set<String> lookups, boolean predicate, Position where) {
    CelValidationResult result = withVariables(lookups).compile(text);
    try {
      CelAbstractSyntaxTree ast = result.getAst();
      CelKind kind = ast.getResultType().kind();
      if (predicate && kind != CelKind.BOOL && kind != CelKind.DYN) {
        throw new InvalidDataException(
            "this expression gives "
                + CelTypes.format(ast.getResultType())
                + ", and it must give true or false. If all of it stands in two pairs of quotes,"
                + " remove one pair.");
      }
      return new CompiledExpression(
          ast,
          cel.createProgram(corrections.applyTo(ast)),
          ExpressionInputs.of(ast),
          lookups,
          where);
    } catch (CelValidationException e) {
      throw new InvalidDataException(explain(text, e.getErrors()));
    } catch (CelEvaluationException e) {
      throw new InvalidDataException("this expression cannot be used: " + e.getMessage());
    }
  }

  static Optional<CelAbstractSyntaxTree> parse(String text) {
    try {
      return Optional.of(INSTANCE.cel.parse(text).getAst());
    } catch (CelValidationException e) {
      return Optional.empty();
    }
  }

  private CelCompiler withVariables(Set<String> lookups) {
    if (lookups.isEmpty()) {
      return cel;
    }
    CelCompilerBuilder builder = cel.toCompilerBuilder();
    lookups.forEach(name -> builder.addVar(name, SimpleType.DYN));
    return builder.build();
  }

  private static String explain(String text, List<CelIssue> issues) {
    Set<String> sentences = new LinkedHashSet<>();
    for (CelIssue issue : issues) {
      Matcher undeclared = UNDECLARED.matcher(issue.getMessage());
      if (undeclared.find()) {
        String name = undeclared.group(1);
        sentences.add(
            Pattern.compile(Pattern.quote(name) + "\\s*\\(").matcher(text).find()
                ? "there is no function `" + name + "`."
                : "`"
                    + name
                    + "` is not a variable. Write doc."
                    + name
                    + " for the field, or \"'"
                    + name
                    + "'\" for the text.");
      } else if (sentences.isEmpty()) {
        sentences.add(
            Text.shorten(issue.getMessage(), 240)
                + " (at character "
                + (issue.getSourceLocation().getColumn() + 1)
                + ").");
      }
    }
    return "in the expression "
        + Text.quote(text.strip())
        + ": "
        + JavaScriptHints.in(text).map(hint -> hint + " As it stands, ").orElse("")
        + String.join(" Also, ", sentences);
  }
}
