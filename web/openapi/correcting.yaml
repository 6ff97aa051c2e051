paths:
  /corrections:
    post:
      operationId: storeCorrections
      summary: Lay edits over the OCR, as one action
      description: An edit whose revision is no longer its document's fails them all with 409.
      security: [{token: []}]
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [edits], properties: {reason: {type: string}, edits: {type: array, items: {$ref: "#/components/schemas/Edit"}}}}
      responses:
        "200": {$ref: "#/components/responses/Action"}
        default: {$ref: "#/components/responses/Error"}
  /correct:
    post:
      operationId: correctText
      summary: Correct any text, and store nothing
      security: [{token: []}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [text]
              properties:
                text: {type: string}
                candidates: {type: array, items: {type: string}}
                method: {type: string, enum: [auto, viterbi, rules, suggest], default: auto}
      responses:
        "200":
          description: The spans are of the text that was sent.
          content: {application/json: {schema: {$ref: "#/components/schemas/Corrected"}}}
        default: {$ref: "#/components/responses/Error"}
  /documents/{id}/suggestions:
    get:
      operationId: suggestCorrections
      summary: What the corrector would change in a document
      security: [{token: []}]
      parameters: [{$ref: "#/components/parameters/Document"}]
      responses:
        "200":
          description: What is corrected already is left out.
          content: {application/json: {schema: {$ref: "#/components/schemas/Corrected"}}}
        default: {$ref: "#/components/responses/Error"}
  /documents/{id}/stale/dismiss:
    post:
      operationId: dismissStale
      summary: Stop listing the corrections that no longer fit a document's text
      security: [{token: []}]
      parameters: [{$ref: "#/components/parameters/Document"}]
      responses:
        "200": {$ref: "#/components/responses/Action"}
        default: {$ref: "#/components/responses/Error"}
  /confusions:
    get:
      operationId: listConfusions
      summary: What is read for what
      security: [{token: []}]
      parameters:
        - {name: character, in: query, schema: {type: string}}
        - {$ref: "#/components/parameters/Offset"}
        - {$ref: "#/components/parameters/Limit"}
      responses:
        "200":
          description: Commonest first.
          content:
            application/json:
              schema:
                type: object
                required: [total, confusions]
                properties:
                  total: {type: integer}
                  confusions: {type: array, items: {$ref: "#/components/schemas/Confusion"}}
        default: {$ref: "#/components/responses/Error"}
  /places:
    get:
      operationId: listPlaces
      summary: The places of a confusion or, with none named, all proposed corrections
      security: [{token: []}]
      parameters:
        - {name: read, in: query, schema: {type: string}}
        - {name: meant, in: query, schema: {type: string}}
        - {name: min_confidence, in: query, schema: {type: number, minimum: 0, maximum: 1}}
        - {$ref: "#/components/parameters/Offset"}
        - {$ref: "#/components/parameters/Limit"}
      responses:
        "200":
          description: Surest first.
          content:
            application/json:
              schema:
                type: object
                required: [total, places]
                properties:
                  total: {type: integer}
                  places: {type: array, items: {$ref: "#/components/schemas/Place"}}
        default: {$ref: "#/components/responses/Error"}
components:
  schemas:
    Edit:
      type: object
      required: [document, revision, span, text]
      properties:
        document: {type: string}
        revision: {type: integer}
        span: {$ref: "#/components/schemas/Span"}
        text: {type: string, description: "What the span really reads. It may be a whole line: only what differs is stored."}
        reason: {type: string}
        confidence: {type: number, description: "Of a machine's correction."}
    Reading: {type: object, required: [text, confidence], properties: {text: {type: string}, confidence: {type: number}, rule: {type: string}}}
    Change:
      type: object
      required: [start, end, from, to, confidence, method]
      properties:
        start: {type: integer}
        end: {type: integer}
        from: {type: string}
        to: {type: string}
        confidence: {type: number}
        method: {type: string}
        rule: {type: string}
        alternatives: {type: array, items: {$ref: "#/components/schemas/Reading"}}
    Corrected:
      type: object
      required: [text, changes]
      properties:
        id: {type: string}
        text: {type: string, description: "With the changes made."}
        changes: {type: array, items: {$ref: "#/components/schemas/Change"}}
        suggestions: {type: array, description: Too unsure to be made., items: {$ref: "#/components/schemas/Change"}}
        error_rate: {type: number}
        characters: {type: array, items: {$ref: "#/components/schemas/Reading"}}
        paths: {type: array, items: {type: object, properties: {text: {type: string}, probability: {type: number}}}}
    Place:
      type: object
      required: [document, revision, start, end, from, to, confidence]
      properties:
        document: {type: string}
        title: {type: string}
        revision: {type: integer}
        start: {type: integer}
        end: {type: integer}
        from: {type: string}
        to: {type: string}
        confidence: {type: number}
        method: {type: string}
        rule: {type: string}
        alternatives: {type: array, items: {$ref: "#/components/schemas/Reading"}}
        before: {type: string}
        after: {type: string}
    Confusion:
      type: object
      required: [meant, read, count]
      properties:
        meant: {type: string, description: "Empty for an added character."}
        read: {type: string, description: "Empty for a lost one."}
        pairs: {type: integer}
        count: {type: integer}
        examples: {type: [array, "null"], items: {$ref: "#/components/schemas/Pair"}}
