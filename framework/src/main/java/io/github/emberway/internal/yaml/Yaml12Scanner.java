package io.github.emberway.internal.yaml;

import com.google.common.base.CharMatcher;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.yaml.snakeyaml.DumperOptions.ScalarStyle;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.scanner.Scanner;
import org.yaml.snakeyaml.scanner.ScannerException;
import org.yaml.snakeyaml.scanner.ScannerImpl;
import org.yaml.snakeyaml.tokens.KeyToken;
import org.yaml.snakeyaml.tokens.ScalarToken;
import org.yaml.snakeyaml.tokens.Token;

/**
 * The tokens of a {@link Yaml12Reader}. It lets a key within braces span lines, and refuses the
 * tabs whose width would decide what belongs to what.
 */
final class Yaml12Scanner implements Scanner {
  private final Scanner tokens;
  private final List<String> lines;
  private final Deque<Token.ID> open = new ArrayDeque<>();
  private boolean expectsKey;

  Yaml12Scanner(String text) {
    this.tokens = new ScannerImpl(new Yaml12Reader(text), new LoaderOptions());
    this.lines = YamlTypos.lines(text);
  }

  @Override
  public boolean checkToken(Token.ID... choices) {
    return choices.length == 0 || List.of(choices).contains(peekToken().getTokenId());
  }

  @Override
  public Token peekToken() {
    boolean lacksKey = !tokens.checkToken(Token.ID.Key, Token.ID.FlowMappingEnd) && expectsKey;
    Token next = tokens.peekToken();
    return lacksKey ? new KeyToken(next.getStartMark(), next.getStartMark()) : next;
  }

  @Override
  public Token getToken() {
    Token token = peekToken();
    if (token.equals(tokens.peekToken())) {
      tokens.getToken();
    }
    Token.ID id = token.getTokenId();
    switch (id) {
      case FlowMappingStart, FlowSequenceStart -> open.push(id);
      case FlowMappingEnd, FlowSequenceEnd -> open.poll();
      default -> refuseIndentingTab(token);
    }
    expectsKey =
        (id == Token.ID.FlowMappingStart || id == Token.ID.FlowEntry)
            && open.peek() == Token.ID.FlowMappingStart;
    return token;
  }

  @Override
  public void resetDocumentIndex() {
    tokens.resetDocumentIndex();
  }

  private void refuseIndentingTab(Token token) {
    Mark start = token.getStartMark();
    boolean places =
        token.getTokenId() == Token.ID.Key || token.getTokenId() == Token.ID.BlockEntry;
    if (places && open.isEmpty()) {
      refuseTab(start.getLine(), start.getColumn());
    } else if (token instanceof ScalarToken scalar
        && (scalar.getStyle() == ScalarStyle.LITERAL || scalar.getStyle() == ScalarStyle.FOLDED)) {
      int indent = -1;
      Mark end = token.getEndMark();
      for (int i = start.getLine() + 1; i < end.getLine() + Math.min(1, end.getColumn()); i++) {
        if (!lines.get(i).isBlank()) {
          indent = indent < 0 ? CharMatcher.isNot(' ').indexIn(lines.get(i)) : indent;
          refuseTab(i, indent);
        }
      }
    }
  }

  private void refuseTab(int line, int beforeColumn) {
    int tab = lines.get(line).indexOf('\t');
    if (tab >= 0 && tab < beforeColumn) {
      throw new ScannerException(null, null, "a tab", new Mark("", 0, line, tab, new int[0], 0));
    }
  }
}
