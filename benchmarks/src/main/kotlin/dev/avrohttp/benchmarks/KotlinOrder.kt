package dev.avrohttp.benchmarks

data class KotlinOrder(val orderId: String, val cartUrl: String? = null, val lineItems: List<KotlinLineItem> = emptyList())

data class KotlinLineItem(val sku: String, val description: String? = null)
