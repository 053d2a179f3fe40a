openapi: 3.0.3
info: {title: Shelter, version: "1"}
paths:
  /visits:
    post:
      operationId: book
      tags: [visits]
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: array, items: {$ref: "#/components/schemas/Visit"}}
      responses:
        "200":
          description: The visits that were booked.
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/Visit"}}
components:
  schemas:
    Visit:
      type: object
      required: [id]
      properties:
        id: {type: string, format: uuid}
        starts_at: {type: string, format: date-time}
        status: {type: string, enum: [booked, in-progress]}
        fee: {type: number}
        notes: {type: array, items: {type: string}}
        animal: {$ref: "#/components/schemas/Animal"}
    Animal:
      type: object
      required: [species]
      discriminator: {propertyName: species}
      properties:
        species: {type: string}
        name: {type: string}
    Cat:
      allOf:
        - $ref: "#/components/schemas/Animal"
        - type: object
          properties:
            lives: {type: integer}
