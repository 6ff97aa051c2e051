paths:
  /stats:
    get:
      operationId: getStats
      summary: The archive's size and its estimated errors
      security: [{token: []}]
      responses:
        "200":
          description: The dashboard's figures.
          content: {application/json: {schema: {$ref: "#/components/schemas/Stats"}}}
        default: {$ref: "#/components/responses/Error"}
components:
  schemas:
    Stats:
      type: object
      required: [documents, mining, worst]
      properties:
        documents: {type: integer}
        pages: {type: integer}
        images: {type: integer}
        characters: {type: integer}
        corrections: {type: integer}
        corrected_documents: {type: integer}
        stale_corrections: {type: integer}
        accepted_variants: {type: integer}
        rejected_variants: {type: integer}
        waiting_proposals: {type: integer}
        accounts: {type: integer}
        tokens: {type: integer}
        clean_lines: {type: integer}
        format: {type: integer}
        store_bytes: {type: integer}
        index_bytes: {type: integer}
        model_bytes: {type: integer}
        unfinished: {type: boolean, description: "An import is under way, or was cut short."}
        engine: {type: string}
        engine_url: {type: string}
        mining: {$ref: "#/components/schemas/Mining"}
        worst:
          type: [array, "null"]
          description: "The documents whose OCR looks worst. Null while they are being rated: ask again."
          items:
            type: object
            properties:
              id: {type: string}
              title: {type: string}
              date: {type: string}
              error_rate: {type: number}
              corrected: {type: boolean}
