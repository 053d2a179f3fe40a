package dev.avrohttp.libraries

import com.fasterxml.jackson.annotation.JsonInclude
import com.fasterxml.jackson.annotation.JsonTypeInfo

@JvmInline
value class Code(val text: String)

@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
sealed class Delivery {
    data object Collected : Delivery()

    data class Posted(val address: String, val express: Boolean = false) : Delivery()
}

data class Parcel(
    val reference: String,
    val weightInGrams: Int = 100,
    val remark: String? = "fragile",
    val labels: List<String> = listOf("new"),
    val delivery: Delivery = Delivery.Collected,
)

data class Coded(val code: Code, val other: Code? = null, val count: UInt = 1u)

/** What another service may send for a [Parcel]: some properties left out, and others null. */
@JsonInclude(JsonInclude.Include.NON_NULL)
data class SparseParcel(val reference: String?, val weightInGrams: Int?, val remark: String?, val labels: List<String?>?)

data class NullParcel(val reference: String?, val weightInGrams: Int?, val remark: String?, val labels: List<String?>?)

object KotlinValues {
    @JvmStatic
    fun parcels() = List(10) { Parcel("parcel $it", it, if (it % 2 == 0) null else "by hand", listOf("a"), Delivery.Posted("street $it")) } + Parcel("last")

    @JvmStatic
    fun coded() = Coded(Code("a"), null, 7u)
}
