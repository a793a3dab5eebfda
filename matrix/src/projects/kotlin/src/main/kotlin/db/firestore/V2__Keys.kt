package db.firestore

import com.google.cloud.firestore.Firestore
import io.github.emberway.Migration
import io.github.emberway.MigrationContext

// A top-level function gives this file a second class, V2__KeysKt.
fun keyOf(name: String) = name.lowercase()

class V2__Keys : Migration {
    override fun migrate(context: MigrationContext) {
        val sdk = Firestore::class.java.`package`.implementationVersion
        context.collection("users").updateWithDerivedData {
            mapOf("key" to keyOf(it.getString("first")!!), "sdk" to sdk)
        }
    }

    override fun reversible() = true
}
