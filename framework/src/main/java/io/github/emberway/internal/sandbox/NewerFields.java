package io.github.emberway.internal.sandbox;

import com.google.protobuf.Descriptors;
import com.google.protobuf.MessageOrBuilder;

/** Reads fields of a request that the oldest supported SDK has no accessor for. */
final class NewerFields {
  private NewerFields() {}

  static boolean isSet(MessageOrBuilder message, String name) {
    Descriptors.FieldDescriptor field = message.getDescriptorForType().findFieldByName(name);
    return field != null && message.hasField(field);
  }
}
