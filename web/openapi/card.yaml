paths:
  /cards:
    post:
      operationId: readCards
      summary: Turn business cards into fields, and store them if asked
      security: [{token: []}]
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              properties:
                file: {type: string, contentMediaType: application/octet-stream, description: "JSON Lines of cards, an OCR file or a scan."}
                text: {type: string, description: "One card's text, line by line."}
                clean: {type: string, contentMediaType: application/octet-stream, description: "Addresses known to be right, one to a line."}
                language: {type: string, description: "Tesseract's languages, for a scan."}
                explain: {type: boolean}
                store: {type: boolean}
      responses:
        "200":
          description: The cards that could be read, and what kept others from it.
          content:
            application/json:
              schema:
                type: object
                required: [cards]
                properties:
                  cards: {type: array, items: {$ref: "#/components/schemas/Card"}}
                  problems: {type: array, items: {type: string}}
                  stored: {$ref: "#/components/schemas/ImportReport"}
        default: {$ref: "#/components/responses/Error"}
components:
  schemas:
    CardValue:
      type: [string, array]
      items: {type: string}
    Card:
      type: object
      required: [id, fields]
      properties:
        id: {type: string}
        fields:
          type: object
          properties:
            name: {$ref: "#/components/schemas/CardValue"}
            title: {$ref: "#/components/schemas/CardValue"}
            company: {$ref: "#/components/schemas/CardValue"}
            department: {$ref: "#/components/schemas/CardValue"}
            address: {$ref: "#/components/schemas/CardValue"}
            phone: {$ref: "#/components/schemas/CardValue"}
            fax: {$ref: "#/components/schemas/CardValue"}
            mobile: {$ref: "#/components/schemas/CardValue"}
            email: {$ref: "#/components/schemas/CardValue"}
            url: {$ref: "#/components/schemas/CardValue"}
        unclassified: {type: array, items: {type: string}}
        items: {type: array, items: {$ref: "#/components/schemas/CardItem"}}
        warnings: {type: array, items: {type: string}}
    CardItem:
      type: object
      required: [text, value, lines]
      properties:
        field: {type: string, enum: [name, title, company, department, address, phone, fax, mobile, email, url]}
        text: {type: string, description: As it was read.}
        value: {type: string, description: "Without its label, and repaired."}
        box: {type: array, items: {type: number}}
        lines: {type: array, items: {type: integer}}
        membership: {type: number}
        explanation:
          type: object
          properties:
            decision: {type: string}
            likelihood: {type: string}
            noise: {type: number}
            rules:
              type: array
              items:
                type: object
                properties:
                  stage: {type: string, enum: [absolute, relative, leftover]}
                  rule: {type: string}
                  says: {type: string}
                  strength: {type: number}
