paths:
  /imports:
    post:
      operationId: import
      summary: Upload files and import them
      security: [{token: []}]
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              required: [files]
              properties:
                files: {type: array, items: {type: string, contentMediaType: application/octet-stream}}
                batch: {type: string, description: "Keeps these files apart from earlier ones of the same names."}
                encoding: {type: string}
                date_order: {type: string, enum: [dmy, mdy]}
                language: {type: string, description: "Tesseract's, for scans."}
      responses:
        "202":
          description: Location has the job's address.
          content: {application/json: {schema: {$ref: "#/components/schemas/Job"}}}
        default: {$ref: "#/components/responses/Error"}
  /mine:
    post:
      operationId: mine
      summary: Mine the whole archive again
      security: [{token: []}]
      responses:
        "202":
          description: Location has the job's address.
          content: {application/json: {schema: {$ref: "#/components/schemas/Job"}}}
        default: {$ref: "#/components/responses/Error"}
  /jobs/{id}:
    get:
      operationId: getJob
      summary: How far an import or a mining has come
      security: [{token: []}]
      parameters: [{name: id, in: path, required: true, schema: {type: string}}]
      responses:
        "200":
          description: The job.
          content: {application/json: {schema: {$ref: "#/components/schemas/Job"}}}
        default: {$ref: "#/components/responses/Error"}
  /evaluations:
    post:
      operationId: evaluate
      summary: Measure the modes on topics and qrels, or on true text
      security: [{token: []}]
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              properties:
                topics: {type: string, contentMediaType: application/octet-stream}
                qrels: {type: string, contentMediaType: application/octet-stream}
                truth: {type: string, contentMediaType: application/octet-stream}
                mode: {type: array, items: {$ref: "#/components/schemas/Mode"}}
                ranked: {type: boolean}
                per_topic: {type: boolean}
      responses:
        "200":
          description: The measures and the curve.
          content: {application/json: {schema: {$ref: "#/components/schemas/Evaluation"}}}
        default: {$ref: "#/components/responses/Error"}
components:
  schemas:
    Job:
      type: object
      required: [id, kind, author, began, state]
      properties:
        id: {type: string}
        kind: {type: string, enum: [import, mining]}
        author: {type: string}
        began: {type: string, format: date-time}
        state: {type: string, enum: [waiting, running, done, failed]}
        files: {type: integer}
        progress: {type: object, properties: {stage: {type: string}, step: {type: string}, documents: {type: integer}, done: {type: integer}, total: {type: integer}}}
        report: {$ref: "#/components/schemas/ImportReport"}
        error: {type: string}
    ImportReport:
      type: object
      properties:
        added: {type: integer}
        replaced: {type: integer}
        unchanged: {type: integer}
        skipped: {type: integer}
        warnings: {type: integer}
        strays: {type: integer}
        notes:
          type: array
          items: {type: object, required: [kind], properties: {kind: {type: string}, path: {type: string}, line: {type: integer}, message: {type: string}, format: {type: string}, documents: {type: integer}}}
        stale_corrections: {type: integer}
        mined: {$ref: "#/components/schemas/Mining"}
    Mining:
      type: object
      properties:
        documents: {type: integer}
        updated: {type: integer}
        variants: {type: integer}
        confusions: {type: integer}
        sampled: {type: number}
        error_rate: {type: number}
        time: {type: string, format: date-time}
    Evaluation:
      type: object
      required: [topics, judged, modes, curve_svg]
      properties:
        topics: {type: integer}
        judged: {type: integer}
        ranked: {type: boolean}
        modes: {type: array, description: "The measures of each mode, as `ocrsearch eval --json` prints them.", items: {type: object}}
        sample: {type: object, description: "With true text, how far the OCR and the corrected text are from it."}
        warnings: {type: array, items: {type: string}}
        curve_svg: {type: string}
