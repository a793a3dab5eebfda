package com.example.shop;

import com.google.cloud.Timestamp;
import com.google.cloud.firestore.Firestore;
import com.google.cloud.firestore.WriteBatch;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.stream.IntStream;

/** A made-up marketplace, with the mess that a few years of releases leave behind. */
public final class SampleData {
  static final int USERS = 1_200;
  static final int SHOPS = 12;
  static final int PRODUCTS_PER_SHOP = 25;
  static final int ORDERS = 800;
  static final int SESSIONS = 400;

  private static final List<String> FIRST =
      List.of("Ana", "Bo", "Chidi", "Émile", "Farah", "Ingrid", "José", "Mei", "Noor", "Søren");
  private static final List<String> LAST =
      List.of("Adeyemi", "de la Cruz", "Kowalski", "Müller", "Nguyen", "O'Neill", "Tanaka");
  private static final List<String> GOODS =
      List.of("Mug", "Teapot", "Apron", "Notebook", "Candle", "Tote bag", "Print");
  private static final Instant OPENING = Instant.parse("2021-03-01T09:00:00Z");

  private final Random random = new Random(7);
  private final Map<String, Map<String, Object>> documents = new LinkedHashMap<>();

  private SampleData() {}

  /** Writes the same documents every time, and returns how many there are. */
  public static int load(Firestore db) throws InterruptedException, ExecutionException {
    SampleData data = new SampleData();
    IntStream.range(0, USERS).forEach(data::addUser);
    IntStream.range(0, SHOPS).forEach(data::addShop);
    IntStream.range(0, ORDERS).forEach(data::addOrder);
    IntStream.range(0, SESSIONS).forEach(data::addSession);
    WriteBatch batch = db.batch();
    data.documents.forEach((path, fields) -> batch.set(db.document(path), fields));
    return batch.commit().get().size();
  }

  private void addUser(int number) {
    Map<String, Object> user = new HashMap<>();
    String name = pick(FIRST) + (number % 40 == 9 ? "" : " " + pick(LAST));
    if (number % 150 != 149) {
      user.put("name", number % 25 == 4 ? " " + name.replace(" ", "  ") : name);
    }
    user.put(number % 3 == 2 ? "email" : "mail", "user" + number + "@example.com");
    if (number % 5 == 1) {
      user.put("plan", "pro");
    }
    Instant joined = day(1500);
    user.put(
        "joined",
        switch (number % 4) {
          case 0 -> number == 404 ? "last spring" : joined.toString().substring(0, 10);
          case 1 -> joined.toString();
          default -> timestamp(joined);
        });
    documents.put(userPath(number), user);
  }

  /** The last shop was deleted, and its products were left behind. */
  private void addShop(int number) {
    String shop = "shops/shop" + number;
    if (number < SHOPS - 1) {
      documents.put(shop, Map.of("name", pick(LAST) + " & Co"));
    }
    for (int i = 0; i < PRODUCTS_PER_SHOP; i++) {
      long whole = 4L + random.nextInt(60);
      Object price =
          List.<Object>of(whole, Double.valueOf(whole + ".99"), whole + ".50")
              .get(i % 10 == 9 ? 2 : i % 2);
      documents.put(shop + "/products/p" + i, Map.of("title", pick(GOODS), "price", price));
    }
  }

  /** Guests' orders have no user. */
  private void addOrder(int number) {
    Map<String, Object> order =
        new HashMap<>(
            Map.of("totalCents", 500 + random.nextInt(9_000), "placed", timestamp(day(1500))));
    if (number % 20 != 0) {
      order.put("userId", userPath(random.nextInt(USERS)).substring("users/".length()));
    }
    documents.put("orders/" + new UUID(random.nextLong(), random.nextLong()), order);
  }

  private void addSession(int number) {
    documents.put("sessions/s" + number, Map.of("expires", timestamp(day(1800))));
  }

  private static String userPath(int number) {
    return String.format(Locale.ROOT, "users/u%04d", number);
  }

  private Instant day(int within) {
    return OPENING.plus(Duration.ofDays(random.nextInt(within)));
  }

  private static Timestamp timestamp(Instant time) {
    return Timestamp.ofTimeSecondsAndNanos(time.getEpochSecond(), 0);
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
